"""The vocabulary's words in Italian, Dutch, Polish, Chinese and Korean, in that order, without accents."""

FURTHER_WORDS = {
    "origin": "partenza mittente provenienza van herkomst vertrek afzender oorsprong laadplaats skad nadania nadawca "
    "nadawcy zaladunku zaladunek poczatek zrodlo 始发地 始发 起点 出发地 出发 发货地 发货 发站 起运地 寄件 起始 始發 "
    "出發 起點 출발지 출발 발송지 발송 상차지 기점",
    "destination": "destinazione arrivo consegna naar bestemming aankomst ontvanger losplaats dokad cel docelowy "
    "docelowe docelowa przeznaczenia odbiorca odbiorcy dostawy rozladunku rozladunek 目的 终点 到达地 到达 收货地 收货 "
    "到站 收件 終點 到達 도착지 도착 목적지 배송지 하차지 종점",
    "next": "successivo prossimo volgende nastepny 下一站 下一 다음 경유지",
    "terminal": "filiale sede magazzino depositi terminali vestiging vestigingen locatie magazijn oddzial oddzialy "
    "magazyn miejsce terminale lokalizacja 网点 站点 仓库 分拨中心 中心 场站 站 網點 站點 터미널 거점 센터 지점 영업소",
    "city": "citta comune localita stad plaats gemeente miasto miejscowosc 城市 도시 시군구",
    "region": "regione prov provincie wojewodztwo 省份 省 시도",
    "postcode": "pocztowy 邮编 邮政编码 郵遞區號 우편번호",
    "country": "paese nazione kraj 国家 國家 국가",
    "street": "indirizzo adres 地址 주소",
    "code": "codice 编号 编码 代码 編號 代碼 코드 번호",
    "name": "naam nazwa 名稱 이름 명칭 명",
    "lat": "latitudine breedtegraad szerokosc 纬度 위도",
    "lon": "longitudine lengtegraad dlugosc 经度 경도",
    "type": "soort rodzaj 类型 類型 유형 구분",
    "quantity": "quantita domanda flusso hoeveelheid vraag ilosc popyt ladunek 需求量 需求 运量 货量 货运量 流量 數量 "
    "運量 貨量 수량 물량 물동량 수요",
    "weight": "tonnellate waga masa ciezar 吨 公斤 千克 噸 중량 무게 톤",
    "volume": "bancali objetosc palety 体积 托盘 부피 팔레트",
    "count": "colli spedizioni pezzi aantal zendingen stuks liczba sztuk przesylki 票数 건수 개수",
    "unit": "unita eenheid jednostka 单位 單位 단위",
    "spread": "deviazione standaardafwijking odchylenie 标准差 標準差 표준편차",
    "date": "日期 날짜 일자",
    "period": "settimana mese maand tydzien miesiac okres 周 月份 주차 월 기간",
    "distance": "distanza distanze afstand afstanden odleglosc odleglosci dystans 距离 里程 거리",
    "km": "chilometri kilometry 公里 千米",
    "time": "durata tijd reistijd rijtijd duur czas 时间 时长 时效 소요시간 시간",
    "h": "ore uur uren godziny godz 小时 小時",
    "min": "minuti minuty 分钟 分鐘 분",
    "d": "giorni dagen dni 天数 天 일수",
    "cost": "costi prezzo tariffa prijs tarief koszt koszty cena stawka 成本 费用 运费 价格 運費 비용 운임",
    "money": "pln zl cny rmb krw 元 원",
    "capacity": "capacita portata capaciteit pojemnosc ladownosc 载重 运力 용량 적재량",
    "frequency": "frequenza frequentie czestotliwosc 频次 班次 빈도",
    "least": "minimaal minimalna 최소",
    "most": "massimo massima maximaal maksymalny maksymalna 최대",
    "transfer": "trasbordo trasbordi overslag przeladunek przeladunki 中转 转运 환적",
    "handling": "movimentazione obsluga 装卸 하역",
    "lanes": "tratta tratte ritten trasa trasy 线路 路线 노선 구간",
    "filler": "di della spedizione trasporto zending verzend przejazdu wysylki geograficzna 运输 运行 운송",
}

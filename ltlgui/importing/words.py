"""The words of headings, sheet names and keywords, by what they mean."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeVar

from ltlgui.importing.text import name_key, plain
from ltlgui.importing.volume_units import VOLUME_WORDS
from ltlgui.project.matrices import Lock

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


_WORDS = {
    "origin": "origin origins orig org from source src start shipper sender pickup pu shpr departure origen desde "
    "salida origem saida partida remetente von quelle ursprung herkunft versand absender abgang abgangs abfahrt "
    "origine depart expediteur provenance kaynak cikis kalkis nereden baslangic gonderen gonderici 発地 出発地 出発 "
    "発 起点 始点 発送元 出荷元 発店 積地 送り元 配送元",
    "destination": "destination destinations dest dst to target sink end consignee receiver delivery arrival destino "
    "cons cnee drop dropoff hasta hacia llegada para ate chegada destinatario nach ziel senke empfang empfangs "
    "empfanger ankunft vers arrivee destinataire hedef varis nereye bitis alici 着地 到着地 到着 着 目的地 終点 行先 "
    "行き先 宛先 配送先 届け先 発送先 出荷先 着店 卸地 送り先",
    "next": "next via successor siguiente proximo proxima seguinte nachster nachstes nachste suivant prochain sonraki "
    "次 経由 経由地",
    "terminal": "terminal terminals depot depots hub hubs node nodes site sites location locations loc facility "
    "station branch warehouse center centre dc stop hop place point terminales nodo nodos sucursal centro deposito "
    "ubicacion terminais filial filiais unidade local standort standorte niederlassung knoten lager terminaux agence "
    "agences lieu noeud sube subesi depo merkez merkezi nokta noktasi terminali terminaller "
    "拠点 ターミナル 営業所 支店 センター 地点 ノード",
    "city": "city cities town prefecture prefectures pref municipality ciudad ciudades municipio localidad cidade "
    "cidades stadt stadte ort ville villes commune il ili iller sehir sehri sehirler 都道府県 都市 県 市",
    "region": "state st county region province estado departamento dep provincia uf bundesland ilce",
    "postcode": "zip zips zipcode postal postcode postalcode post cp cep plz postleitzahl posta 郵便番号",
    "country": "country ctry cntry pais land pays ulke 国",
    "street": "address street phone 住所",
    "code": "id ids code codes no nr num number key ref iata codigo cod clave numero sigla nummer kennung kurzel "
    "identifiant kod kodu plaka コード 番号",
    "name": "name names label nombre nome bezeichnung nom libelle ad adi isim ismi 名 名称 名前",
    "lat": "lat latitude latitud breite breitengrad enlem 緯度",
    "lon": "lon lng long longitude longitud langengrad boylam 経度",
    "x": "x easting",
    "y": "y northing",
    "type": "type kind role tipo typ art tur turu tip tipi 種別 種類 区分 タイプ",
    "quantity": "quantity qty qnty quant demand demands flow flows load loads cantidad demanda flujo flujos carga "
    "quantidade qtd qtde fluxo fluxos menge nachfrage bedarf aufkommen quantite qte demande flux miktar "
    "miktari talep akis yuk 数量 物量 需要 需要量 貨物量 輸送量 流動量 荷量 量",
    "weight": "weight wt wgt wght tonnage kg kgs lb lbs pounds ton tons tonnes t cwt peso toneladas kilos gewicht "
    "tonnen poids agirlik tonaj 重量 トン",
    "volume": "volume vol cube cubic cubage cubagem cbm pallets pallet volumen palets palletes paletes paletten "
    "palettes hacim desi palet 容積 体積 パレット",
    "count": "shipments pieces pc pcs units count amount amt freight parcels envios piezas unidades remessas "
    "sendungen anzahl stuck colis charge envois expeditions adet gonderi 個数 件数 数",
    "unit": "unit uom unidad einheit unite birim 単位",
    "spread": "std stdev stddev sd sigma deviation dev desviacion desv desvio abweichung standardabweichung stdabw "
    "ecart sapma 標準偏差",
    "date": "date dt datetime timestamp shipped fecha data datum tarih tarihi 日付 年月日 出荷日 発送日 日時",
    "period": "week wk month period semana mes periodo woche kw kalenderwoche monat periode semaine mois hafta ay "
    "donem 週 月 期間 年月",
    "distance": "distance distances dist length mileage distancia distancias entfernung entfernungen distanz lange "
    "mesafe mesafesi mesafeler uzaklik 距離",
    "km": "km kms kilometres kilometers kilometre kilometer kilometros quilometros キロ",
    "mi": "mi mile miles millas milhas meilen mil マイル",
    "m": "m metres meters meter metros metre",
    "time": "time times duration tiempo tiempos duracion tempo tempos duracao zeit fahrzeit laufzeit dauer temps "
    "duree sure suresi 時間 所要時間",
    "h": "h hr hrs hour hours horas stunden heures saat",
    "min": "min mins minute minutes minutos minuten dakika dk 分",
    "s": "s sec secs seconds segundos sekunden secondes saniye 秒",
    "d": "day days dia dias tag tage jour jours gun 日 日数",
    "cost": "cost costs charges price rate rates tariff toll tolls costo costos coste costes precio tarifa peaje "
    "peajes flete custo custos preco pedagio frete kosten preis maut cout couts prix tarif peage maliyet maliyeti "
    "ucret fiyat 費用 コスト 運賃 料金 輸送費 費",
    "rate": "cpm rpm cpk",
    "revenue": "revenue revenues umsatz",
    "money": "usd eur gbp jpy brl try tl cop mxn dollars euro euros yen 円",
    "capacity": "capacity cap capacidad capacidade kapazitat kapazitaet capacite kapasite kapasitesi 容量 積載量 能力",
    "frequency": "frequency freq departures frecuencia frequencia frequenz haufigkeit frequence frekans siklik sefer "
    "頻度 便数",
    "least": "minimum minima minimo minimale mindest asgari 最低 最小",
    "most": "max maximum most limit deadline sla maxima maximo limite plazo prazo maximale maximal delai azami "
    "maksimum 最大 上限",
    "transfer": "transfer transfers transbordo transbordos transferencia umschlage umladungen transferts transfert "
    "transbordements aktarma 積替 積み替え 中継",
    "handling": "handling manejo manipulacion manuseio umschlag umschlags manutention ellecleme 荷役",
    "lock": "lock locks locked bloqueo bloqueio sperre verrou kilit 固定",
    "lanes": "lane lanes link links arc arcs edge edges route routes leg legs road roads rutas tramos rotas trechos "
    "strecke strecken relationen liaisons hatlar yollar 路線 区間 レーン",
    "prefix": "prefix prefixes prefijo prefixo prafix prefixe prefisso prefiks",
    "plan": "plan plano 計画",
    "setting": "setting settings parameter parameters ajustes parametros einstellungen parametres ayarlar 設定",
    "value": "value valor wert valeur deger 値",
    "per": "per por pro par",
    "filler": "of the in at for and de del do da du la le el en em der a d l ship shipment shipping total sum mean avg "
    "tot net billed billable chargeable rated "
    "average weekly daily monthly gross actual virtual standard estandar tipica padrao standart travel transit drive "
    "driving truck trailer trailers trip linehaul line haul transport coord coordinate coordinates coordenada deg "
    "degrees matrix matriz matrice matrisi table list sheet od input inputs history today current viaje viagem trajet "
    "envio semanal sendung sendungs 座標 輸送 回数 表 一覧 の",
}
_MEANING = {
    word: meaning for each in (FURTHER_WORDS, _WORDS) for meaning, words in each.items() for word in words.split()
}
_ALONE = dict.fromkeys(("de", "o", "i", "at", "da", "z", "od"), "origin")
_ALONE |= dict.fromkeys(("a", "d", "j", "do"), "destination")
_END_INITIAL = re.compile(r"^(o|d|del)[ .-]?(?=(?:city|state|st|zip|postal|country|lat|lon|lng)(?:\b|code|[gi]))")
_ALONE |= dict.fromkeys(("mean", "avg", "average"), "quantity")
_PHRASES = {"number of": "count", "no. of": "count", "ecart type": "ecart", "ecart-type": "ecart"}
_PHRASES |= {"load #": "load no", "load#": "load no", "freight class": "type", "declared value": "cost"}
_PHRASES |= {"unit of measure": "uom", "cap di ": "zip ", "cap partenza": "zip from", "cap arrivo": "zip to"}
# A charge is a load in French, and money wherever English words stand beside it.
_CHARGE = re.compile(
    r"\b(?:freight|fuel|total|net|gross|base|haul|linehaul|shipping|\w+ed) ?charge\b|\bcharge am(?:oun)?t\b"
)
_LONGEST = max(map(len, _MEANING))


class Words(NamedTuple):
    meanings: frozenset[str]
    unknown: int


@lru_cache(maxsize=10_000)
def words_of(heading: str) -> Words:
    text = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100])).replace("_", " ").replace("/", " per ")
    if text in _ALONE:
        return Words(frozenset({_ALONE[text]}), 0)
    text = _END_INITIAL.sub(lambda initial: "origin " if initial[1] == "o" else "destination ", text)
    text = _CHARGE.sub("cost", VOLUME_WORDS.sub(" cbm ", text))
    for phrase, word in _PHRASES.items():
        text = text.replace(phrase, word)
    found = [meaning for word in re.findall(r"[a-z]+|\d+|[^\W\da-z]+", text) for meaning in _meanings(word)]
    return Words(frozenset(found) - {"", "filler"}, found.count(""))


def _meanings(word: str) -> list[str]:
    """Takes apart words that are run together, as in German and Japanese. An unknown word means ""."""
    if word in _MEANING:
        return [_MEANING[word]]
    shortest = 2 if word.isascii() else 1
    found: list[str] = []
    while word:
        sizes = range(min(len(word), _LONGEST), shortest - 1, -1)
        part = next((word[:size] for size in sizes if word[:size] in _MEANING), "")
        if word.isascii() and len(part) < 3 and (word, bool(found)) not in (("id", True), ("nr", True), ("km", True)):
            return [""]
        if part or found[-1:] != [""]:
            found.append(_MEANING.get(part, ""))
        word = word[len(part) or 1 :]
    return found


Meaning = TypeVar("Meaning")

TYPES = {
    "breakbulk": "breakbulk bb hub crossdock transfer relay transbordo umschlag plateforme aktarma ハブ 中継 中継拠点",
    "end_of_line": "end_of_line eol spoke satellite satelite satellit endpunkt uydu 末端 端末",
}
HUB_FLAGS = {
    "breakbulk": "yes y true 1 x si sim ja oui evet はい",
    "end_of_line": "no n false 0 nao nein non hayir いいえ",
}
"""The types, in a column whose heading asks whether a terminal is a hub."""
LOCKS = {
    Lock.OPEN: "open lockedopen abierto abierta aberto aberta offen ouvert ouverte acik 開 開設",
    Lock.CLOSED: "closed lockedclosed cerrado cerrada fechado fechada geschlossen ferme fermee kapali 閉 閉鎖",
    Lock.FREE: "free unlocked libre livre frei serbest",
}


def by_key(spellings: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {name_key(word): meaning for meaning, words in spellings.items() for word in words.split()}


def is_hub_flag(heading: str, cells: Iterable[str]) -> bool:
    if not re.fullmatch(r"(is)?(hub|breakbulk|crossdock)\??", name_key(heading)):
        return False
    answers = set(map(name_key, filter(None, cells)))
    return bool(answers) and answers <= by_key(HUB_FLAGS).keys()

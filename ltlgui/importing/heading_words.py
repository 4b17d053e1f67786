"""The words of headings and of the names of sheets, by what they mean. Those of units are in `units`."""

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from ltlgui.importing.text import plain
from ltlgui.importing.units import SPELLINGS, UNITS, unit_named

_WORDS = {
    "origin": "origin origins orig org from source src start pickup pu departure origen desde salida origem saida "
    "partida von quelle ursprung herkunft versand abgang abgangs abfahrt origine depart provenance kaynak cikis "
    "kalkis nereden baslangic 発地 出発地 出発 発 起点 始点 発送元 出荷元 発店 積地 送り元 配送元 partenza "
    "provenienza van herkomst vertrek oorsprong laadplaats skad nadania zaladunku zaladunek poczatek zrodlo 始发地 "
    "始发 出发地 出发 发货地 发货 发站 起运地 寄件 起始 始發 出發 起點 출발지 출발 발송지 발송 상차지 기점 orgn ori "
    "orgin frm outbound collection collect loading pick recogida coleta enlevement chargement belade abhol ritiro "
    "carico laad yukleme fran fra avsandning lahto odkud nakladka nakladky honnan felrako indulo incarcare plecare "
    "asal dari откуда отправления отправки погрузки відправлення 集荷 sending ex sale sortie remettante podaci "
    "ophaling wysylajacy emisora cueillette",
    "origin party": "shipper sender shpr consignor remetente remitente absender versender expediteur gonderen "
    "gonderici mittente afzender nadawca nadawcy avsandare avsender afsender lahettaja odesilatel felado expeditor "
    "pengirim отправитель отправителя 荷送人 发货人",
    "destination": "destination destinations dest dst to target sink end delivery arrival destino drop dropoff hasta "
    "hacia llegada para ate chegada nach ziel senke empfang empfangs ankunft vers arrivee hedef varis nereye bitis "
    "着地 到着地 到着 着 目的地 終点 行先 行き先 宛先 配送先 届け先 発送先 出荷先 着店 卸地 送り先 destinazione "
    "arrivo consegna naar bestemming aankomst losplaats dokad cel docelowy docelowe docelowa przeznaczenia dostawy "
    "rozladunku rozladunek 目的 终点 到达地 到达 收货地 收货 到站 收件 終點 到達 도착지 도착 목적지 배송지 하차지 "
    "종점 dstn destin deliv dlv dlvy inbound unloading entrega livraison dechargement entlade liefer zustell scarico "
    "teslim teslimat till til maara kohde kam vykladka vykladky hova lerako erkezo destinatie descarcare tujuan куда "
    "назначения доставки выгрузки призначення 配達 receiving llega distributrice dodaci doreczenia levering "
    "odbierajacy receptora reparto descarga bestimmung finish",
    "destination party": "consignee receiver recipient cons cnee consig destinatario empfanger destinataire alici "
    "ontvanger odbiorca odbiorcy mottagare mottaker modtager vastaanottaja prijemce cimzett destinatar penerima "
    "получатель получателя 荷受人 收货人",
    "next": "next via successor siguiente proximo proxima seguinte nachster nachstes nachste suivant prochain sonraki "
    "次 経由 経由地 successivo prossimo volgende nastepny 下一站 下一 다음 경유지",
    "terminal": "terminal terminals depot depots hub hubs node nodes site sites location locations loc facility "
    "station branch warehouse center centre dc stop hop place point terminales nodo nodos sucursal centro deposito "
    "ubicacion terminais filial filiais unidade local standort standorte niederlassung knoten lager terminaux agence "
    "agences lieu noeud sube subesi depo merkez merkezi nokta noktasi terminali terminaller 拠点 ターミナル 営業所 "
    "支店 センター 地点 ノード filiale sede magazzino depositi vestiging vestigingen locatie magazijn oddzial "
    "oddzialy magazyn miejsce terminale lokalizacja 网点 站点 仓库 分拨中心 中心 场站 站 網點 站點 터미널 거점 센터 "
    "지점 영업소 term trm sic svc plant yard plaza agencia bodega almacen werk terminaali склад филиал терминал stn "
    "deleg delegacion",
    "city": "city cities town prefecture prefectures pref municipality ciudad ciudades municipio localidad cidade "
    "cidades stadt stadte ort ville villes commune il ili iller sehir sehri sehirler 都道府県 都市 県 市 citta comune "
    "localita stad plaats gemeente miasto miejscowosc 城市 도시 시군구 cty suburb localite poblacion ciud by sted "
    "kaupunki paikka mesto varos oras localitate kota город",
    "region": "state st county region province estado departamento dep provincia uf bundesland ilce regione prov "
    "provincie wojewodztwo 省份 省 시도 область",
    "postcode": "zip zips zipcode postal postcode postalcode post cp cep plz postleitzahl posta 郵便番号 pocztowy "
    "邮编 邮政编码 郵遞區號 우편번호 pc postnr postnummer postinumero psc pincode pstlz индекс",
    "country": "country ctry cntry pais land pays ulke 国 paese nazione kraj 国家 國家 국가",
    "street": "address street phone 住所 indirizzo adres 地址 주소 addr strasse rue calle direccion endereco",
    "code": "id ids code codes no nr num number key iata codigo cod clave numero sigla nummer kennung kurzel "
    "identifiant kod kodu plaka コード 番号 codice 编号 编码 代码 編號 代碼 코드 번호 cd gid nbr nro ref reference "
    "номер",
    "code shipment": "pro probill bol waybill awb hawb tracking docket connote guia cte albaran 伝票 送り状 运单 单号 "
    "송장 운송장",
    "name": "name names label nombre nome bezeichnung nom libelle ad adi isim ismi 名 名称 名前 naam nazwa 名稱 이름 "
    "명칭 명",
    "lat": "lat latitude latitud breite breitengrad enlem 緯度 latitudine breedtegraad szerokosc 纬度 위도",
    "lon": "lon lng long longitude longitud langengrad boylam 経度 longitudine lengtegraad dlugosc 经度 경도",
    "x": "x easting",
    "y": "y northing",
    "type": "type kind role tipo typ art tur turu tip tipi 種別 種類 区分 タイプ soort rodzaj 类型 類型 유형 구분",
    "quantity": "quantity qty qnty quant demand demands flow flows load loads cantidad demanda flujo flujos carga "
    "quantidade qtd qtde fluxo fluxos menge nachfrage bedarf aufkommen quantite qte demande flux miktar miktari talep "
    "akis yuk 数量 物量 需要 需要量 貨物量 輸送量 流動量 荷量 量 quantita domanda flusso hoeveelheid vraag ilosc "
    "popyt ladunek 需求量 需求 运量 货量 货运量 流量 數量 運量 貨量 수량 물량 물동량 수요",
    "weight": "weight wt wgt tonnage peso gewicht poids agirlik tonaj 重量 waga masa ciezar 중량 무게 wgh wght gew "
    "brgew ntgew kilogramaje vikt vekt vaegt paino hmotnost vaha suly tomeg greutate berat вес масса вага 重さ masse "
    "btgew",
    "volume": "volume vol cube cubic cubage cubagem volumen hacim 容積 体積 objetosc 体积 부피 volym объем volum kuub "
    "objem",
    "count": "shipments count amount amt freight parcels envios piezas unidades remessas sendungen anzahl stuck colis "
    "charge envois expeditions adet gonderi 個数 件数 数 colli spedizioni pezzi aantal zendingen stuks liczba sztuk "
    "przesylki 票数 건수 개수 cnt packages pkgs cartons bultos volumes kolli koli parca мест 包裹 件",
    "unit": "unit uom unidad einheit unite birim 単位 unita eenheid jednostka 单位 單位 단위 gewei voleh",
    "spread": "std stdev stddev sd sigma deviation dev desviacion desv desvio abweichung standardabweichung stdabw "
    "ecart sapma 標準偏差 deviazione standaardafwijking odchylenie 标准差 標準差 표준편차",
    "date": "date dt datetime timestamp fecha data datum tarih tarihi 日付 年月日 出荷日 発送日 日時 日期 "
    "날짜 일자 dte dat fec fch dato pvm paiva paivamaara tanggal ngay дата",
    "period": "week wk period semana periodo woche kw kalenderwoche periode semaine hafta donem 週 期間 年月 "
    "settimana tydzien okres 周 주차 기간 vecka uke неделя",
    "distance": "distance distances dist length distancia distancias entfernung entfernungen distanz lange mesafe "
    "mesafesi mesafeler uzaklik 距離 distanza distanze afstand afstanden odleglosc odleglosci dystans 距离 里程 거리",
    "time": "time times duration tiempo tiempos duracion tempo tempos duracao zeit fahrzeit laufzeit dauer temps "
    "duree sure suresi 時間 所要時間 durata tijd reistijd rijtijd duur czas 时间 时长 时效 소요시간 시간 saati hora "
    "heure uhrzeit 時刻",
    "cost": "cost costs charges price rate rates tariff toll tolls costo costos coste costes precio tarifa peaje "
    "peajes flete custo custos preco pedagio frete kosten preis maut cout couts prix tarif peage maliyet maliyeti "
    "ucret fiyat 費用 コスト 運賃 料金 輸送費 費 costi prezzo tariffa prijs tarief koszt koszty cena stawka 成本 费用 "
    "运费 价格 運費 비용 운임 fee fees surcharge fuel importe montant betrag fracht tutar bedrag стоимость сумма 金額 "
    "金额",
    "rate": "cpm rpm cpk",
    "revenue": "revenue revenues umsatz",
    "capacity": "capacity cap capacidad capacidade kapazitat kapazitaet capacite kapasite kapasitesi 容量 積載量 能力 "
    "capacita portata capaciteit pojemnosc ladownosc 载重 运力 용량 적재량",
    "frequency": "frequency freq departures frecuencia frequencia frequenz haufigkeit frequence frekans siklik sefer "
    "頻度 便数 frequenza frequentie czestotliwosc 频次 班次 빈도",
    "least": "minimum minima minimo minimale mindest asgari 最低 最小 minimaal minimalna 최소",
    "most": "max maximum most limit deadline sla maxima maximo limite plazo prazo maximale maximal delai azami "
    "maksimum 最大 上限 massimo massima maximaal maksymalny maksymalna 최대",
    "transfer": "transfer transfers transbordo transbordos transferencia umschlage umladungen transferts transfert "
    "transbordements aktarma 積替 積み替え 中継 trasbordo trasbordi overslag przeladunek przeladunki 中转 转运 환적",
    "handling": "handling manejo manipulacion manuseio umschlag umschlags manutention ellecleme 荷役 movimentazione "
    "obsluga 装卸 하역",
    "lock": "lock locks locked bloqueo bloqueio sperre verrou kilit 固定",
    "lanes": "lane lanes link links arc arcs edge edges route routes leg legs road roads rutas tramos rotas trechos "
    "strecke strecken relationen liaisons hatlar yollar 路線 区間 レーン tratta tratte ritten trasa trasy 线路 路线 "
    "노선 구간",
    "prefix": "prefix prefixes prefijo prefixo prafix prefixe prefisso prefiks",
    "plan": "plan plano 計画",
    "setting": "setting settings parameter parameters ajustes parametros einstellungen parametres ayarlar 設定",
    "value": "value valor wert valeur deger 値",
    "per": "per por par",
    "party": "customer cust client account company carrier haulier driver vendor supplier payer cliente kunde kunden "
    "klant klient musteri клиент 顧客 荷主 客户 고객",
    "shipment": "shipment shpmt consignment order ord booking job envio pedido remessa sendung sendungs auftrag "
    "auftrags expedition commande spedizione zending przesylka zlecenie",
    "status": "status stat sts statut etat stato estatus situacao durum durumu статус 状態 ステータス 状态 상태",
    "year": "year yr ano anno annee jahr jaar rok yil год 年 년",
    "month": "month mes monat mois ay mese maand miesiac месяц 月 月份 월",
    "d": "weekday dow wochentag 曜日 星期",
    "transit": "transit",
    "bound": "low lower top upper break bracket band slab tier tare",
    "filler": "of the in at for and de del do da du la le el en em der a d l ship shipping sum mean avg average "
    "weekly daily monthly virtual standard estandar tipica padrao standart travel drive driving truck trailer "
    "trailers trip linehaul line haul transport coord coordinate coordinates coordenada degrees matrix matriz matrice "
    "matrisi table list sheet od input inputs history today current viaje viagem trajet semanal 座標 輸送 回数 表 "
    "一覧 の di della trasporto verzend przejazdu wysylki geograficzna 运输 运行 운송 on iso shipped",
}
"""Without accents. A key may hold two meanings: a shipper is at the origin, and is a party, not a place."""
_RANKS = {
    1.1: "gross actual act brutto bruto brut lordo real reel scale effettivo gercek фактическии брутто 実 实际 毛 "
    "brute btgew brgew rzeczywista dead",
    1.05: "total tot ttl gesamt toplam totale",
    0.9: "net netto neto liquido нетто 净 ntgew",
    0.8: "order ord booking created creation entry invoice auftrag auftrags commande pedido",
    0.75: "billed billable billing chargeable charged chg rated taxable taxe taxado tasable tassabile cubado "
    "volumetric volumetrico dim dimensional frachtpflichtig frachtpflichtiges frachtpfl estimated est planned booked "
    "declared 计费 請求",
}
"""Of several weights, that on the scale is what a trailer carries. Of several dates, an order's says least."""
_RANK = {word: rank for rank, words in _RANKS.items() for word in words.split()}
_MEANING = (
    {word: key if UNITS[key].measure in ("distance", "time") else UNITS[key].measure for word, key in SPELLINGS.items()}
    | dict.fromkeys(_RANK, "filler")
    | {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
)
del _MEANING["g"]  # Like l and d, it is a unit only in brackets.
_ALONE = dict.fromkeys(("de", "o", "i", "at", "da", "z", "od"), "origin")
_ALONE |= dict.fromkeys(("a", "d", "j", "do", "bis"), "destination") | dict.fromkeys(
    ("mean", "avg", "average"), "quantity"
)
_REWORDINGS = {
    r"^o[ .-]?(?=(?:city|state|st|zip|postal|country|lat|lon|lng|te?rm)(?:\b|code|[gi\d]))": "origin ",
    r"^d(?:el)?[ .-]?(?=(?:city|state|st|zip|postal|country|lat|lon|lng|te?rm)(?:\b|code|[gi\d]))": "destination ",
    # A charge is a load in French, and money wherever English words stand beside it.
    r"\b(?:freight|fuel|total|net|gross|base|haul|linehaul|shipping|\w+ed) ?charge\b|\bcharge am(?:oun)?t\b": "cost",
    r"\bfreight am(?:oun)?t\b|declared value": "cost",
    r"number of|no\. of": "count",
    r"'s\b|\bhh?:mm\b": "",
    r"(?<=local|lugar|punto) de carga": " origin",
    r"ecart[ -]type": "ecart",
    r"\bload ?(?:#|no\b|id\b|n(?:um)?be?r\b)": "shipment no",
    r"#|\bn[°o]\b": " no ",
    r"\b(?:load|send|forward)s? (?:to|via)\b": "next",
    r"\bpick[ -]up\b": "pickup",
    r"\b(?:service|svc) (?:cent(?:er|re)|ctr)\b": "terminal",
    r"freight class|delivery terms?": "type",
    r"(?<=\w) pro (?!n[ou]|nbr)": " per ",
    r"unit of measure": "uom",
    r"\bcap (?=di |partenza|arrivo|mitt|dest|orig)|\b(?:kod|code|codigo) (?=postal|pocztowy)": "zip ",
}
_LONG_UNITS = sorted((word for word in SPELLINGS if re.search(r"[_\d^]", word)), key=len, reverse=True)
_TOKEN = re.compile(
    rf"(?:{'|'.join(re.escape(word).replace('_', '[ .]{0,2}') for word in _LONG_UNITS)})(?![a-z\d])"
    r"|[a-z]+|\d+|[а-яіїє]+|[^\W\da-z]+|[$€£¥]"
)
_ENDINGS = ("id", "nr", "no", "km", "kg", "lb", "dt", "st", "wt", "cd", "to")
"""The only words of two letters that are looked for at the end of a longer one."""
_STEM = 7
_STEMS = {word[:_STEM]: word for word, meaning in _MEANING.items() if meaning.startswith(("origin", "destination"))}
_LONGEST = max(map(len, _MEANING))


class Words(NamedTuple):
    meanings: frozenset[str]
    unknown: int = 0
    units: tuple[str, ...] = ()
    rank: float = 1.0


@lru_cache(maxsize=10_000)
def words_of(heading: str) -> Words:
    text = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100])).replace("_", " ").replace("/", " per ")
    if text in _ALONE:
        return Words(frozenset({_ALONE[text]}))
    for pattern, wording in _REWORDINGS.items():
        text = re.sub(pattern, wording, text)
    words = [word for token in _TOKEN.findall(text) for word in _taken_apart(token)]
    bracketed = filter(None, map(unit_named, re.findall(r"[(\[]([^()\[\]]+)[)\]]", text)))
    units = (
        *bracketed,
        *(SPELLINGS[word] for word in words if word in SPELLINGS and word not in ("l", "d", "g", "std")),
    )
    meanings = {meaning for word in words for meaning in _MEANING.get(word, "").split()} - {"filler", "angle"}
    ranks = [_RANK[word] for word in words if word in _RANK]
    return Words(frozenset(meanings), words.count(""), units, min(ranks, default=1.0))


@lru_cache(maxsize=1000)
def common_prefix(headings: tuple[str, ...]) -> str:
    """The name of their table, or its initials, where nearly all start with it, as FBPRO, FBWGT and FBCUBE do."""
    for pattern in r"\w+\.(?=\w)", r"[A-Za-z]{2,4}_(?=\w)", r"[A-Z]{2}(?=[A-Z]{2})":
        for prefix, count in Counter(found[0] for each in headings if (found := re.match(pattern, each))).most_common(
            1
        ):
            if count >= max(3, 0.8 * sum(map(bool, headings))) and not words_of(prefix).meanings & {
                "origin",
                "destination",
            }:
                return prefix
    return ""


def _taken_apart(token: str) -> list[str]:
    """The known words in one that may be run together, as in German, Japanese or ORGZIP. "" is an unknown one."""
    if token in _MEANING:
        return [token]
    if unit := unit_named(token):
        return [unit.lower()]
    if token[0] < "\u0e00":
        return _whole_words(token) or _word_at_an_end(token)
    found: list[str] = []
    while token:
        word = next((token[:size] for size in range(_LONGEST, 0, -1) if token[:size] in _MEANING), "")
        found += [word] * bool(word or found[-1:] != [""])
        token = token[len(word) or 1 :]
    return found


@lru_cache(maxsize=10_000)
def _whole_words(token: str) -> list[str]:
    """The known words that make up all of it, or none."""
    if token in _ENDINGS or (len(token) > 2 and token in _MEANING):
        return [token]
    for size in range(min(len(token) - 2, _LONGEST), 2, -1):
        if token[:size] in _MEANING and (rest := _whole_words(token[size:])):
            return [token[:size], *rest]
    return ["to", token[2:]] if token in ("tozip", "tocity", "tostate", "toterminal") else []


def _word_at_an_end(token: str) -> list[str]:
    """The known words in it, after a system's prefix as in SHORIGZIP, or before an ending."""
    if unit := re.search(r"(?<=..)(?:kg|lbs)$", token):
        return ["", unit[0]]
    for start in range(1, len(token) - 3):
        if (words := _whole_words(token[start:])) and (len(token) - start >= 6 or (start == 2 and len(token) > 5)):
            return ["", *words]
    head = next(filter(None, (_whole_words(token[:size]) for size in range(len(token) - 1, 4, -1))), [])
    # A word for an end may be inflected, as a Swedish sender is in avsändarort.
    tail = [word for word in (token[-3:], token[-4:], token[-5:]) if _MEANING.get(word) in ("city", "terminal")]
    stem = _STEMS.get(token[:_STEM]) if len(token) > _STEM + 1 else None
    return [*(head or filter(None, [stem])), *(tail[:1] if (head or stem) and tail else [""])]

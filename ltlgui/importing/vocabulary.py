"""The words of column headings, sheet names and keywords, by what they mean.

Each entry lists English, Spanish, Portuguese, German, French, Turkish and Japanese, without accents.
`further_words` adds five more languages.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from ltlgui.importing.further_words import FURTHER_WORDS
from ltlgui.importing.text import plain
from ltlgui.importing.volume_units import VOLUME_WORDS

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

"""Codes and local names of regions and countries, which the gazetteer's sources lack."""


def _pairs(text: str) -> dict[str, str]:
    """From "AB Alberta, BC British Columbia" to {"Alberta": "AB", ...}."""
    return {name: short for short, _, name in (each.strip().partition(" ") for each in text.split(","))}


# Each region goes by its name in the postcode data.
REGION_CODES = {
    "CA": _pairs(
        "AB Alberta, BC British Columbia, MB Manitoba, NB New Brunswick, NL Newfoundland and Labrador, NS Nova Scotia, "
        "NT Northwest Territory, NU Nunavut Territory, ON Ontario, PE Prince Edward Island, QC Quebec, "
        "SK Saskatchewan, YT Yukon"
    ),
    "AU": _pairs(
        "ACT Australian Capital Territory, NSW New South Wales, NT Northern Territory, QLD Queensland, "
        "SA South Australia, TAS Tasmania, VIC Victoria, WA Western Australia"
    ),
    "BR": _pairs(
        "AC Acre, AL Alagoas, AP Amapa, AM Amazonas, BA Bahia, CE Ceara, DF Distrito Federal, ES Espirito Santo, "
        "GO Goias, MA Maranhao, MT Mato Grosso, MS Mato Grosso do Sul, MG Minas Gerais, PA Para, PB Paraiba, "
        "PR Parana, PE Pernambuco, PI Piaui, RJ Rio de Janeiro, RN Rio Grande do Norte, RS Rio Grande do Sul, "
        "RO Rondonia, RR Roraima, SC Santa Catarina, SP Sao Paulo, SE Sergipe, TO Tocantins"
    ),
}
LOCAL_REGION_NAMES = {
    "CA": _pairs("PQ Quebec, NF Newfoundland and Labrador, PEI Prince Edward Island, Nunavut Nunavut Territory"),
    "DE": _pairs("NRW Nordrhein-Westfalen, Hesse Hessen"),
    "JP": _pairs(
        "北海道 Hokkaido, 青森県 Aomori, 岩手県 Iwate, 宮城県 Miyagi, 秋田県 Akita, 山形県 Yamagata, 福島県 Fukushima, "
        "茨城県 Ibaraki, 栃木県 Tochigi, 群馬県 Gumma, 埼玉県 Saitama, 千葉県 Chiba, 東京都 Tokyo, 神奈川県 Kanagawa, "
        "新潟県 Niigata, 富山県 Toyama, 石川県 Ishikawa, 福井県 Fukui, 山梨県 Yamanashi, 長野県 Nagano, 岐阜県 Gifu, "
        "静岡県 Shizuoka, 愛知県 Aichi, 三重県 Mie, 滋賀県 Shiga, 京都府 Kyoto, 大阪府 Osaka, 兵庫県 Hyogo, "
        "奈良県 Nara, 和歌山県 Wakayama, 鳥取県 Tottori, 島根県 Shimane, 岡山県 Okayama, 広島県 Hiroshima, "
        "山口県 Yamaguchi, 徳島県 Tokushima, 香川県 Kagawa, 愛媛県 Ehime, 高知県 Kochi, 福岡県 Fukuoka, 佐賀県 Saga, "
        "長崎県 Nagasaki, 熊本県 Kumamoto, 大分県 Oita, 宮崎県 Miyazaki, 鹿児島県 Kagoshima, 沖縄県 Okinawa"
    ),
}
US_TERRITORIES = {"PR": "Puerto Rico", "VI": "Virgin Islands", "GU": "Guam"}
"""GeoNames counts them as countries, but an address treats them as states."""
LOCAL_COUNTRY_NAMES = {
    "US": ["United States of America", "Estados Unidos"],
    "GB": ["UK", "Great Britain"],
    "DE": ["Deutschland", "D"],
    "FR": ["Frankreich", "F"],
    "IT": ["Italia", "Italien", "I"],
    "ES": ["España", "Spanien", "E"],
    "NL": ["Netherlands", "Nederland", "Niederlande", "Holland"],
    "BE": ["België", "Belgique", "Belgien", "B"],
    "AT": ["Österreich", "A"],
    "CH": ["Schweiz", "Suisse", "Svizzera"],
    "PL": ["Polska", "Polen"],
    "CZ": ["Czech Republic", "Česko", "Tschechien"],
    "SE": ["Sverige"],
    "DK": ["Danmark"],
    "NO": ["Norge"],
    "FI": ["Suomi"],
    "HU": ["Magyarország"],
    "TR": ["Türkiye", "Turkey"],
    "BR": ["Brasil"],
    "RU": ["Россия"],
    "JP": ["日本"],
    "CN": ["中国"],
    "KR": ["Korea", "한국", "대한민국"],
}

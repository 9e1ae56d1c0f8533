"""Makes the sample pages that `bibscan init --sample` copies. Every person and work in them is invented.

PYTHONPATH=tests .venv/bin/python -m support.sample_pages
"""

from pathlib import Path

from support.typesetting import Heading, typeset, worn

SAMPLE = Path(__file__).parents[2] / "config" / "sample"

# A "~" marks where a word may break.
TA_1 = [
    Heading("A. <sc>Allgemeines</sc>"),
    "<b>1.</b> Handbuch der anatolischen Landeskunde. Irmgard <sc>Felsner</sc> ed. Wies~ba~den, 1973, "
    "XII+418 S., 6 Karten. (Schriften zur Landes~kunde, 4).",
    "<b>2.</b> <sc>Karadeniz</sc>, Nermin\tTaşra kütüphaneleri için yazma eserler kıla~vuzu. Ankara, 1974, "
    "212 S. [Führer zu den Hand~schrif~ten der Pro~vinz~biblio~theken.]\n"
    "Rez. Otto <sc>Lindhorst</sc>, <i>WZKM</i> 67.1975.301-303.",
    "<b>3.</b> <sc>Lindhorst</sc>, Otto\tWasserzeichen in osmanischen Registern. In: <i>WZKM</i> "
    "66.1974.45-71.",
    "<b>4.</b> <sc>Marchetti</sc>, Livia\tI dragomanni veneziani e i loro dizionari. In: <i>TA</i> "
    "1.1.133-158.",
    Heading("AJ. <sc>Kongresse</sc>"),
    "<b>5.</b> Graz, 12.-15. IX. 1973: Zweites Symposium zur Geschichte der Do~nau~schiff~fahrt.\n"
    "Bericht: Irmgard <sc>Felsner</sc>, <i>SOF</i> 33.1974.288-290.",
    Heading("D. <sc>Geschichte</sc>"),
    "<b>6.</b> <sc>Brandauer</sc>, Konrad\tSalz und Seide. Der Karawanenhandel von Bursa im 16. "
    "Jahr~hun~dert. München, 1974, 296 S., 12 Tafeln.",
    "<b>7.</b> <sc>Özdemirci</sc>, Halûk — <sc>Karadeniz</sc>, Nermin\tEdirne çarşısında es~naf ve "
    "lon~ca~lar. In: <i>Belleten</i> 38.150.1974.211-240. [Hand~wer~ker und Zünfte im Basar von Edirne.]",
    "<b>8.</b> <sc>Whitcombe</sc>, Eleanor\tThe lighthouse keepers of the Bosphorus, 1755-1856. In: "
    "<i>IJMES</i> 5.2.1974.140-162.",
    "<b>9.</b> <sc>Dvořáček</sc>, Milan\tTurecké listiny v moravských archivech. Brno, 1973, 174 S. "
    "[Tür~ki~sche Urkunden in mährischen Archiven.]",
    "• Dolmetscher in Venedig, s. 4.",
]
TA_2 = [
    Heading("A. <sc>Allgemeines</sc>"),
    "<b>1.</b> Handbuch der anatolischen Landeskunde [s. <i>TA</i> 1.1].\n"
    "Rez. Eleanor <sc>Whitcombe</sc>, <i>BSOAS</i> 38.2.1975.440-441. — Livia <sc>Mar~chet~ti</sc>, "
    "<i>OM</i> 55.1975.97-98.",
    "<b>2.</b> Brücken und Karawansereien. Festschrift für Konrad Brandauer. Otto <sc>Lindhorst</sc> — "
    "Nermin <sc>Karadeniz</sc> ed. Wien, 1975, 352 S.",
    "<b>3.</b> <sc>Vasseur</sc>, Hélène\tLes consuls de Smyrne et le commerce des figues. In: <i>TA</i> "
    "2.2.77-104.",
    Heading("AJ. <sc>Kongresse</sc>"),
    "<b>4.</b> Sarajevo, 3.-6. VI. 1975: Kolloquium über osmanische Stadt~pla~nung.",
    Heading("B. <sc>Sprache</sc>"),
    "<b>5.</b> <sc>Szentpály</sc>, Gábor\tTörök jövevényszavak a halászat nyelvében. In: <i>MNy</i> "
    "71.1975.18-33. [Tür~ki~sche Lehnwörter in der Spra~che der Fischer.]",
    "<b>6.</b> <sc>Felsner</sc>, Irmgard\tDie Mundart von Safranbolu. Texte und Glos~sar. Wiesbaden, "
    "1975, VIII+231 S.",
    "<b>7.</b> <sc>Marchetti</sc>, Livia\tUn glossario turco-italiano del Seicento. In: <i>OM</i> "
    "55.1975.201-226.",
    "<b>8.</b> <sc>Yalçınkaya</sc>, Sevim\tDenizci dilinde rüzgâr adları. İstanbul, 1975, 148 S. [Die "
    "Namen der Winde in der Sprache der See~leute.]",
    Heading("C. <sc>Literaturwissenschaft</sc>"),
    "<b>9.</b> <sc>Özdemirci</sc>, Halûk\tKahvehane şairleri ve destanları. Ankara, 1975, 263 S. [Die "
    "Dichter der Kaffeehäuser und ihre Bal~la~den.]",
    "<b>10.</b> <sc>Whitcombe</sc>, Eleanor\tShadow plays and their audiences in nine~teenth-century "
    "Bursa. In: <i>TA</i> 2.2.187-210.",
    "<b>11.</b> <sc>Aksoylu</sc>, Cemil\tDer Uhrmacher von Üsküdar. Erzählungen. Ruth <sc>Ehrenfeld</sc> "
    "trs. Zürich, 1974, 190 S.",
    Heading("D. <sc>Geschichte</sc>"),
    "<b>12.</b> <sc>Brandauer</sc>, Konrad\tSalz und Seide [s. <i>TA</i> 1.6].\n"
    "Rez. Hélène <sc>Vasseur</sc>, <i>Turcica</i> 7.1975.264-266.",
    "<b>13.</b> <sc>Dvořáček</sc>, Milan\tEin Brief des Paschas von Ofen an die Stadt Olmütz. In: "
    "<i>WZKM</i> 67.1975.115-129.",
    "<b>14.</b> <sc>Petrescu</sc>, Ilinca\tVămile dunărene în secolul al XVIII-lea. Bucu~rești, 1975, "
    "204 S., 3 Karten. [Die Donauzölle im 18. Jahr~hun~dert.]",
    "<b>15.</b> <sc>Lindhorst</sc>, Otto\tDie Papiermühle von Yalova und ihre Meister. In: <i>Der Islam</i> "
    "52.1975.60-84.",
    "<b>16.</b> <sc>Karadeniz</sc>, Nermin\tBir kadı sicilinde su yolları. In: <i>Belleten</i> "
    "39.154.1975.305-331. [Wasser~lei~tun~gen in einem Kadi~amts~re~gi~ster.]",
    "<b>17.</b> <sc>Vasseur</sc>, Hélène — <sc>Petrescu</sc>, Ilinca\tLa quarantaine dans les ports du "
    "Levant. Paris, 1975, 318 S. (Études levantines, 9).\n"
    "Rez. Konrad <sc>Brandauer</sc>, <i>SOF</i> 34.1975.412-414.",
    "<b>18.</b> <sc>Szentpály</sc>, Gábor\tDie Brücke von Esseg in den Berichten der Rei~sen~den. In: "
    "<i>TA</i> 2.2.241-268.",
    "• Zünfte in Edirne, s. <i>TA</i> 1.7.",
]
GENERIC = [
    Heading("<b>References</b>"),
    "<sc>Abernethy</sc>, Ruth (1987). <i>Harbours of the North Sea, 1650-1800</i>. Edin~burgh: "
    "Lantern Press.",
    "<sc>Abernethy</sc>, Ruth, and Tomás <sc>Quiroga</sc> (1991). Pilots, tolls and the price of herring. "
    "<i>Journal of Coastal History</i> 12, 33-58.",
    "<sc>Bergström</sc>, Linnea (2003). Reading a ship's log. In Peter <sc>Oakeshott</sc> (ed.), <i>Sources "
    "for Maritime Historians</i>, pp. 101-127. London: Tide~water Books.",
    "<sc>Delacroix</sc>, Maëlle (1998). <i>Les phares et leurs gardiens</i>. Paris: Édi~tions du Sillage.",
    "<sc>Hollingworth</sc>, James (1979). The salt trade of the Solway Firth. <i>North~ern Economic "
    "Review</i> 7, 210-236.",
    "<sc>Kaltenbach</sc>, Jürgen (2010). <i>Deichbau und Dorfgemeinde in Nord~fries~land</i>. PhD thesis, "
    "University of Kiel.",
    "<sc>Oakeshott</sc>, Peter (ed.) (2003). <i>Sources for Maritime Historians</i>. Lon~don: "
    "Tidewater Books.",
    "<sc>Quiroga</sc>, Tomás (1995). Wrecks and salvage in Galician customary law. <i>Journal of Coastal "
    "History</i> 16, 145-171.",
    "<sc>Varga</sc>, Eszter, and Linnea <sc>Bergström</sc> (2014). Counting sails: what toll registers "
    "leave out. <i>Historical Methods Quarterly</i> 41, 5-29.",
    "<sc>Winterbourne</sc>, Alice (1968). <i>The Ferrymen</i>. 2nd edition. Oxford: Heron House.",
]

_TA = {"face": "schoolbook", "size": 40, "measure": 34, "lines": 33, "head": "Turkologischer Anzeiger"}
VOLUMES = {
    "ta/1": (TA_1, _TA | {"first_page": 11}),
    "ta/2": (TA_2, _TA | {"first_page": 14}),
    "generic/harbours": (
        GENERIC,
        {"face": "palatino", "measure": 32, "lines": 30, "indent": "hanging", "spacing": 0.3}
        | {"head": "<i>Harbours and Their People</i>", "first_page": 212},
    ),
}


def main():
    for name, (paragraphs, design) in VOLUMES.items():
        (SAMPLE / name).mkdir(parents=True, exist_ok=True)
        breakable = [type(paragraph)(paragraph.replace("~", "\u00ad")) for paragraph in paragraphs]
        for number, page in enumerate(typeset(breakable, margin=4, **design), start=1):
            scan = worn(
                page.image, seed=number, blur=0.6, noise=0, skew=0.3 * (-1) ** number, shade=0, specks=0
            )
            # Eight greys keep the files small.
            scan.quantize(8).save(SAMPLE / name / f"page_{number}.png", dpi=(300, 300), optimize=True)


if __name__ == "__main__":
    main()

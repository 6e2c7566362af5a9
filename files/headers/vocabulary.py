"""What warehouse systems call things, in lower case and without accents, spaces or punctuation.

The languages are English, German, French, Spanish, Portuguese, Italian, Dutch, Polish and Chinese.
"""

_words = str.split

# A header names a role by one of these nouns, perhaps with an identifier word. The earlier noun is preferred.
NOUNS = {
    "location": _words("""
        bin binlocation warehouselocation location storagebin storagelocation picklocation pickface
        fromlocation frombin sourcebin sourcelocation slot locator loc lagerplatz stellplatz vonplatz
        vonlagerplatz platz lagerfach fach lagerort emplacement adressedestockage ubicacion localizacion
        localizacao enderecodepicking ubicazione locazione locatie picklocatie magazijnlocatie
        lokalizacja lokacja miejsceskladowania 库位 货位 储位 仓位 庫位 貨位 儲位 from warehouse
    """),
    "list": _words("""
        picklist pickinglist pickticket pickslip warehousework work transferorder warehouseorder list
        pickliste kommissionierliste transportauftrag listedeprelevement bondepreparation
        listedepreparation listadepicking listadeseparacao listadiprelievo picklijst pickbon
        listakompletacyjna 拣货单 揀貨單
    """),
    "cart": _words("""
        cart pickcart trolley pickbatch batchtransfer picktour wagen kommissionierwagen chariot carro
        carrito carrinho carrello kar pickkar wozek 拣货车 小车
    """),
    "order": _words("""
        order salesorder sourceorder auftrag kundenauftrag bestellung bestell commande pedido orden
        encomenda ordine bestelling verkooporder zamowienie zamowienia zlecenie zlecenia 订单 销售订单 出库单 訂單
    """),
    # What stands for the order where nothing is called that.
    "document": _words("""
        delivery shipment reference sourcedocument lieferung lieferschein beleg livraison albaran
        remessa consegna levering zending dokument dokumentu 发货单 单据
    """),
    "sku": _words("""
        sku material item product article part artikel art produkt materiel produit articulo producto
        artigo produto articolo prodotto materiale towar towaru produktu artykul artykulu indeks 商品 物料
        货品 产品 货
    """),
    "description": _words("""
        description itemdescription productdescription materialdescription itemname productname desc
        shorttext bezeichnung artikelbezeichnung beschreibung kurztext materialkurztext designation
        libelle descripcion descricao descrizione omschrijving artikelomschrijving beschrijving nazwa
        nazwatowaru nazwaproduktu opis 商品名称 物料名称 产品名称 品名 描述 名称
    """),
    "quantity": _words("""
        quantity qty workquantity pickquantity pickqty quantitytopick qtytopick quantitypicked qtypicked
        pcs pieces units qtyordered quantityordered menge anzahl stuck stueck pickmenge sollmenge
        istmenge quantite qte cantidad cant unidades quantidade qtd qtde quantita qta aantal hoeveelheid
        ilosc 数量 件数 數量 demand
    """),
    "status": _words("status state zustand statut etat estado estatus situacao stato 状态 狀態"),
    "wave": _words("""
        wave pickwave pickingwave welle wellen kommissionierwelle vague ola oleada onda ondata golf
        pickgolf fala fali 波次
    """),
    "weight": _words("""
        lineweight totalweight weight weightkg grossweight orderweight unitweight gewicht gesamtgewicht
        bruttogewicht einzelgewicht stuckgewicht auftragsgewicht poids poidstotal poidsunitaire peso
        pesototal pesounitario waga wagajednostkowa 重量
    """),
    "volume": _words("""
        linevolume totalvolume volume cubage cube ordervolume unitvolume volumen gesamtvolumen
        einzelvolumen volumeunitaire volumenunitario volumeunitario objetosc 体积
    """),
    "priority": _words("""
        rush priority urgent eilig prioritat priorite prioridad prioridade priorita prioriteit priorytet
        加急 优先级
    """),
}  # fmt: skip

IDENTIFIERS = _words("""
    no nr n num number nbr id code ref nummer numero numer codigo codice cod kod 号 编号 编码 代码 号码 號 編號 编
""")
LINKS = _words("de du d del do da di della van")  # As in "Numéro de commande".

_COORDINATE = _words("coord coordinate pos position axis koordinate koord coordenada coordonnee wert 坐标")

# These are taken only as they stand, after all the nouns.
WHOLE_HEADERS = {
    "location": _words("binname locationname endereco posizione"),
    "list": _words("tonumber tanummer no"),
    "order": _words("sourceno ordername"),
    "sku": _words("code codigo codice kod"),
    "description": _words("name nom nombre nome naam text"),
    "status": _words("""
        cancelled canceled iscancelled iscanceled storniert storno annule cancelado annullato geannuleerd anulowane
    """),
    "action": _words("warehouseworktype worktype actiontype"),
    "aisle": _words("aisle gang allee pasillo corredor corsia gangpad alejka 巷道"),
    "y": ["y", *(f"y{word}" for word in _COORDINATE), *(f"{word}y" for word in _COORDINATE)],
}  # fmt: skip

# In front of a noun, these make it something else: "Dest. Bin", "Sort Order", "Stock Qty".
_ANOTHER_PLACE = _words("""
    to dest destination destino destinazione put putaway target ship shipping pack packing staging nach
    ziel naar docelowa customer 目标 目的 上架
""")
CHANGES_MEANING = {
    "location": _ANOTHER_PLACE,
    "order": _words("""
        sort sorting purchase back re pick picking walk display on per line qty quantity min minimum 采购
    """),
    "document": _words("item product article internal lot customer payment"),
    "list": _words("price packing mailing"),
    "cart": _words("shopping"),
    "quantity": _words("""
        stock hand onhand available avail reserved back backorder backordered short cancelled canceled
        returned return remaining open outstanding difference diff min max pack case shipped invoiced
        handled bin location of total bestand rest 库存 可用 取消 缺货
    """),
    "status": _words("payment invoice billing financial ship shipping bill to address stock inventory 支付 库存"),
    "description": _words("customer contact status location bin warehouse order 客户 仓库 库位"),
}  # fmt: skip

# Beginnings of words that suggest a role for a column of order lines that was not read.
HINTS = {
    "list": _words("trolley cart run trip tour batch round"),
    "sku": _words("barcode ean upc gtin"),
    "quantity": _words("qty quantit menge amount needed required requested open outstanding remaining"),
    "action": _words("action movement"),
    "weight": _words("kg lb mass"),
    "volume": _words("cbm litre liter"),
    "priority": _words("express expedit prio"),
    "rank": _words("rank class fragil crush stack temperature weight gewicht"),
    "due": _words("""
        due cutoff deadline ship deliver dispatch depart truck promise required schedul latest fallig termin
        liefer versand abfahrt spatest annahmeschluss echeance livraison expedition limite entrega salida envio prazo
        saida scadenza spedizione consegna partenza uiterlijk vertrek verzend lever wysyl dostaw odjazd sla
        截止 截单 发货 交货
    """),
    "wave": _words("truck carrier route dock door station shift courier spediteur transporteur"),
    "status": _words("stage progress hold"),
    "cancelled": _words("cancel void delet storn gelosch annul anul supprim geannul absage reject 取消 作废"),
    "picked": _words("picked done handled completed fulfilled istmenge"),
    "lot": _words("batch serial"),
    "variant": _words("size colo"),
    "owner": _words("client mandant"),
    "factor": _words("conver per packsize casesize casepack"),
}  # fmt: skip

# Headers for when an order may be picked, and for when it came in.
RELEASED = "released releasedat releasedon releasedate releaseddate =release freigabe freigegeben"
RELEASED_AT_TIME = "releasetime releasedtime"  # Beside a date, it is the other half and no rival.
CAME_IN = """
    orderdate ordertime orderdatetime ordered orderedat created createdat createdon createddate creationdate datecreated
    received receivedat placed placedat camein bestelldatum auftragsdatum erstellt erstelltam datecommande
    datedecommande fechapedido fechadepedido 下单时间 创建时间 receivedon receiveddate receivedtime datereceived
    timereceived enteredon erfasstam angelegtam auftragseingang erdat erzet
"""

# The header of a weight or volume says whose it is.
OF_ONE_UNIT = _words("unit item product each einzel stuck stuk unitair unitari jednostkow 单件 单位")
OF_THE_ORDER = _words("order auftrag commande pedido ordine zamowien 订单")

# A date's header has one of the first words. The others say which date it is, and any further word rules it out.
DATE_WORDS = _words("""
    date datetime timestamp time day on at datum am le tag fecha data dia giorno dag 日期 时间
    uhrzeit zeit heure hora ora tijd godzina
""")
PICKED = _words("""
    pick picked picking wave confirmation confirmed kommissionier kommissionierung quittierung
    prelevement preparation preparacion recogida separacao prelievo kompletacji 拣货
""")
ORDERED = _words("""
    order ordered sales created creation create document posting transaction auftrag bestell beleg
    erstellt erstellung commande cree pedido creacion criacao encomenda ordine creazione aanmaak
    zamowienia utworzenia 订单 下单 创建
""")

# The header of a column that marks cancellations has one of the first words, and any number of the others.
CANCELLATIONS = _words("""
    cancel cancelled canceled cancellation cancelation void voided deleted deletion storno storniert stornierung
    stornierungs geloscht losch absage annule annulee annulation supprime cancelado cancelada cancelacion cancelamento
    anulado anulada anulacion annullato annullamento geannuleerd annulering annulerings anulowano anulowania anulowane
    取消 作废
""")
CANCELLATION_DETAILS = _words("""
    at on by date time datetime timestamp reason user am um von durch datum zeit grund le par motif raison heure el por
    en em fecha hora motivo data il op door reden przez powod 时间 日期 原因 人
""")
CANCELLATION_FILLERS = _words("s is for of code id name text flag indicator kennzeichen utc gmt local dt ts 已 是否")
OF_A_LINE = _words("line item pos position zeile ligne linea linha riga regel pozycj 行")

# The beginnings of words in cells.
CANCELLED = _words("cancel void delet storn gelosch annul anul supprim geannul 取消 作废")
NOT_QUITE = _words("part not non request pending teil nicht parcial parzial deels czesc 部分 未 申请")
# Whole statuses, less their digits and such words as "fully".
DONE = _words("""
    picked done complete completed finished closed packed shipped dispatched despatched delivered fulfilled loaded
    pickcomplete pickcompleted pickingcomplete pickingcompleted pickconfirmed readytoship readytopack packing
    kommissioniert erledigt abgeschlossen fertig quittiert verpackt versendet versandt geliefert fait termine terminee
    preleve prelevee prepare preparee expedie expediee livre livree hecho completado recogido preparado enviado
    entregado concluido separado expedido prelevato completato evaso spedito gepickt gereed voltooid verzonden
    zakonczone skompletowane wyslane 已拣货 拣货完成 已完成 完成 已发货
""")
UNDER_WAY = _words("""
    inprogress inprocess started picking beingpicked inpicking pickinprogress pickinginprogress pickingstarted underway
    wip partiallypicked partlypicked partpicked inbearbeitung inarbeit begonnen inkommissionierung encours
    enpreparation encurso enproceso emandamento emseparacao incorso inbehandeling bezig wtrakcie 拣货中 进行中
""")
STATUS_FILLERS = _words("fully all already order line work")
# With the TRUE and FALSE of spreadsheets in each language.
YES = _words("yes y true x 1 ja oui si sim tak wahr vrai verdadero verdadeiro vero waar prawda 是")
NO = _words("no n false 0 none nein non nao nee nie falsch faux falso onwaar falsz 否")
# Under a header that asks for a yes or a no. Elsewhere PostgreSQL's t and f may well name a shift or a block.
YES_MARKS, NO_MARKS = [*YES, "t", "j"], [*NO, "f"]
RUSH = _words("rush urgent express high yes y true x eilig ja oui urgente spoed pilne 加急")
TOTALS = _words("""
    total totals subtotal grandtotal sum summe gesamt gesamtsumme zwischensumme ergebnis gesamtergebnis
    somme suma soma totale subtotale totaal subtotaal eindtotaal razem ogolem 合计 总计 小计 汇总
""")

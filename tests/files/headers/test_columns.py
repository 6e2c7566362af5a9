"""Finding the columns. On the tests' floor, A2-08 and A2-03 make a walk of 22."""

import pytest

from pickroute.files.headers.names import roles_of

ROWS = "K1;M1;2;A2-08\nK1;M2;1;A2-03\n"


@pytest.mark.parametrize(
    "header",
    [
        "Auftragsnummer;Artikel-Nr.;Stück;Lagerplatz",
        "N° de commande;Code article;Quantité;Emplacement",
        "Numero de commande;Ref produit;QTE;EMPLACEMENT",
        "Número de pedido;Código artículo;Cantidad;Ubicación",
        "Nº do Pedido;Cód. Produto;Qtde;Localização",
        "Numero ordine;Codice articolo;Quantità;Ubicazione",
        "Ordernummer;Artikelcode;Aantal;Magazijnlocatie",
        "Nr zamówienia;Kod towaru;Ilość;Lokalizacja",
        "Nr zamowienia;Indeks;Ilosc;Lokacja",
        "订单号;商品编码;拣货数量;库位编码",
        "salesOrderId;itemCode;pickQty;binLocation",
        "wms_order_no;wms_sku;wms_qty;wms_bin",
        "Order - Number;Line - SKU;Line - Quantity;Line - Bin",
        "Reference;Moves/Product;Moves/Quantity (pcs);Moves/From",
        "Order;SKU;Qty;Wo das Zeug liegt",
    ],
)
def test_the_usual_headers_are_known_in_each_language_and_form(solve_table, header):
    done = solve_table(f"{header}\n{ROWS}")
    order, sku, quantity, location = header.split(";")
    assert done.routes == {"K1": (22, [3, 2])}
    assert f'location = "{location}", order = "{order}", sku = "{sku}", quantity = "{quantity}".' in done.notes


@pytest.mark.parametrize(
    ("header", "role"),
    [
        ("Dest. Bin", "location"),
        ("Ship-to Location", "location"),
        ("Sort Order", "order"),
        ("Qty on Order", "order"),
        ("On Hand Qty", "quantity"),
        ("Backorder Qty", "quantity"),
        ("Payment Status", "status"),
        ("Postal Code", "sku"),
        ("Batch No", "wave"),
        ("库存数量", "quantity"),
    ],
)
def test_a_prefix_that_changes_the_meaning_is_not_ignored(header, role):
    assert role not in roles_of(header)


def test_the_column_whose_values_fit_beats_a_usual_header_whose_values_do_not(solve_table):
    assert solve_table("Order,Location,Spot\nS1,WHITE,A1-03\n").routes == {"S1": (6, [2])}


def test_a_first_row_that_is_a_line_is_not_taken_for_the_header(solve_table):
    done = solve_table("S1,A1-03\nS1,A1-05\n", "--order-column", "column 1")
    assert (done.routes, "has no header" in done.notes) == ({"S1": (10, [1, 2])}, True)


def test_a_title_with_a_headers_words_is_not_taken_for_the_header(solve_table):
    assert solve_table("Pick list\nFoo,Bar,Baz\nx,A1-03,y\nx,A1-04,y\n").routes == {"all": (8, [3, 4])}


@pytest.mark.parametrize(("numbers", "is_item"), [((10, 20, 10), False), ((1, 2, 1), False), ((10, 731, 55), True)])
def test_an_item_is_told_from_a_line_number(solve_table, numbers, is_item):
    text = "Order,Item,Bin\nS1,{},A1-01\nS1,{},A1-02\nS2,{},A1-03\n".format(*numbers)
    assert ('sku = "Item"' in solve_table(text).notes) == is_item

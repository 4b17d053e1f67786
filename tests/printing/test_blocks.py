from ltlgui.printing.blocks import Block, BlockPrinter, Cell


def test_an_instruction_stays_on_one_page_with_its_lines_unless_they_fill_a_page(qapp):
    lines = [[Cell(0, "text", heads=not place)] for size in (4, 4, 4, 14, 2) for place in range(size)]
    sheet = BlockPrinter(10, 0, 170).paginate([Block("Changes", "", lines)])
    assert [[len(each.block.lines) for each in page] for page in sheet] == [[8], [4], [10], [6]]

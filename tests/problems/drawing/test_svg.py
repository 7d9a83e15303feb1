from xml.etree import ElementTree

from problems.drawing.shapes import Figure, Label
from problems.drawing.structure import draw_structure
from problems.drawing.svg import to_svg
from tests.problems.drawing.figures import crowded_structure


def test_it_is_a_scalable_image_with_no_styles_or_ids():
    figure = draw_structure(crowded_structure(2))
    root = ElementTree.fromstring(to_svg(figure))
    assert root.get("role") == "img"
    assert root.get("viewBox") == f"0 0 {figure.width:g} {figure.height:g}"
    assert [element.text for element in root[:2]] == [figure.title, figure.description]
    assert len(root) == len(figure.shapes) + 3
    assert not {"style", "id"} & {name for element in root.iter() for name in element.attrib}


def test_text_stays_text():
    text = '</text><b x="1">x<y & z'
    root = ElementTree.fromstring(to_svg(Figure(9, 9, (Label((1, 1), text + "\0"),), text, text)))
    assert [element.text for element in root if element.text] == [text] * 3

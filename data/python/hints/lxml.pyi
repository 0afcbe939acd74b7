from collections.abc import Iterator
from typing import Self

from lxml import etree, html

main_names = ["etree", "html", "objectify"]

@hint("lxml.html.fromstring", "lxml.html.document_fromstring", "lxml.html.fragment_fromstring")
def parse_html(*args: object, **options: object) -> html.HtmlElement: ...

@hint("lxml.html.HtmlMixin")
class HtmlMixin:
    def __iter__(self) -> Iterator[Self]: ...
    def __getitem__(self, index: int) -> Self: ...
    def find(self, *args: object, **options: object) -> Self: ...
    def findall(self, *args: object, **options: object) -> list[Self]: ...
    def iter(self, *args: object, **options: object) -> Iterator[Self]: ...
    def iterfind(self, *args: object, **options: object) -> Iterator[Self]: ...
    def getparent(self) -> Self: ...
    def cssselect(self, *args: object, **options: object) -> list[Self]: ...
    def xpath(self, *args: object, **options: object) -> list[Self | str]: ...

@hint(
    "lxml.etree.fromstring",
    "lxml.etree.XML",
    "lxml.etree.HTML",
    "lxml.etree.Element",
    "lxml.etree.SubElement",
    "lxml.etree._Element.find",
    "lxml.etree._Element.getparent",
    "lxml.etree._Element.__getitem__",
    "lxml.etree._ElementTree.find",
    "lxml.etree._ElementTree.getroot",
)
def element() -> etree._Element: ...

@hint("lxml.etree._Element.findall", "lxml.etree._ElementTree.findall")
def elements() -> list[etree._Element]: ...

@hint(
    "lxml.etree._Element.iter",
    "lxml.etree._Element.iterfind",
    "lxml.etree._Element.__iter__",
    "lxml.etree._ElementTree.iter",
    "lxml.etree._ElementTree.iterfind",
)
def each_element() -> Iterator[etree._Element]: ...

@hint("lxml.etree._Element.xpath", "lxml.etree._ElementTree.xpath")
def selected() -> list[etree._Element | str]: ...

@hint("lxml.etree.parse", "lxml.etree._Element.getroottree")
def tree() -> etree._ElementTree: ...

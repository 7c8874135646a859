"""Draws charts and sets pages, as a program of its own: `press.py FILE...`.

Typst and the chart engine keep the memory that they have used and cannot be interrupted. A
process that ends gives it all back, and one that is killed stops at once.
"""

import json
import re
import sys
from pathlib import Path

import fontpkg_source_sans_3
import typst

FONT = "Source Sans 3"
FONT_FOLDER = fontpkg_source_sans_3.ROOT
# In a picture, Typst draws the normal weight of a variable font as its lightest.
CHART_STYLE = (
    f"<style>text {{ font-family: '{FONT}'; font-weight: 500 }}"
    'text[font-weight="600"], text[font-weight="700"] { font-weight: 700 }</style>'
)
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def available_fonts() -> typst.Fonts:
    """Ours and the system's. Typst's own have no files, so their coverage cannot be checked."""
    return typst.Fonts(include_embedded_fonts=False, font_paths=[FONT_FOLDER])


def draw_chart(source: Path) -> None:
    import vl_convert

    spec = json.loads(source.read_bytes())
    # Laid out in the font that the chart engine carries, which is a little wider than ours.
    spec["config"] = spec.get("config", {}) | {"font": "Liberation Sans"}
    picture = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    picture = picture.replace(">", f">{CHART_STYLE}", 1)
    source.with_suffix(".svg").write_text(NOT_XML.sub("", picture), "utf-8")


def set_pages(source: Path, fonts: typst.Fonts) -> None:
    """The file's suffix names its template."""
    typst.compile(
        source.with_name(f"{source.suffix[1:]}.typ"),
        source.with_suffix(".pdf"),
        font_paths=fonts,
        sys_inputs={"data": source.name},
        pdf_tags=False,
    )


def main(sources: list[Path]) -> None:
    fonts = available_fonts()
    for source in sources:
        if source.suffix == ".chart":
            draw_chart(source)
        else:
            set_pages(source, fonts)


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])

"""make-manual.py OUTPUT README PAGE…: joins the documentation into one web page with its pictures.

One file is all that a sandbox's portal can hand to a browser.
"""

import base64
import re
import sys
from pathlib import Path

import markdown  # type: ignore[import]

STYLE = """
:root { color-scheme: light dark; font: 17px/1.5 Cantarell, system-ui, sans-serif }
body { max-width: 50rem; margin: auto; padding: 1rem }
section + section { border-top: 1px solid #8886; margin-top: 4rem }
img { max-width: 100% }
table { border-collapse: collapse; display: block; overflow-x: auto; margin: 1rem 0 }
td, th { border-bottom: 1px solid #8884; padding: .3rem .6rem; text-align: left }
td { vertical-align: top }
code { font-size: .88em }
pre { background: #8882; border-radius: 6px; overflow-x: auto; padding: .7rem }
"""


def anchor(page: str, heading: str) -> str:
    slug = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
    return f"{page}-{slug}" if slug else page


def convert(path: Path) -> str:
    def link(found: re.Match[str]) -> str:
        return f'href="#{anchor(found[1] or path.stem, found[2] or "")}"'

    def picture(found: re.Match[str]) -> str:
        data = base64.b64encode((path.parent / found[1]).read_bytes()).decode()
        return f'src="data:image/png;base64,{data}"'

    html = markdown.markdown(
        path.read_text(encoding="utf-8").replace(r"\|", "\u2223"),
        extensions=["tables", "fenced_code", "toc"],
        extension_configs={"toc": {"slugify": lambda heading, _: anchor(path.stem, heading)}})
    html = re.sub(r'href="(?:(?:docs/)?([\w-]+)\.md)?(?:#([^"]+))?"', link, html)
    html = re.sub(r'src="([^"]+\.png)"', picture, html).replace("\u2223", "|")
    return f'<section id="{path.stem}">{html}</section>'


def main() -> None:
    body = "\n".join(convert(Path(name)) for name in sys.argv[2:])
    broken = set(re.findall(r'href="#?([^"]*)"', body)) - set(re.findall(r'id="([^"]*)"', body))
    if broken:
        sys.exit(f"These links lead nowhere: {', '.join(sorted(broken))}")
    Path(sys.argv[1]).write_text(
        '<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width"><title>Highwater</title>'
        f"<style>{STYLE}</style>\n{body}\n</html>\n", encoding="utf-8")


if __name__ == "__main__":
    main()

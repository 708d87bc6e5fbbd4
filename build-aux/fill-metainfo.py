"""fill-metainfo.py TEMPLATE OUTPUT [URL]: lists the screenshots under URL; without one, none."""

import re
import sys
from pathlib import Path
from xml.sax.saxutils import escape


def fill(template: str, url: str) -> str:
    if not url:
        return re.sub(r" *<screenshots>.*</screenshots>\n", "", template, flags=re.DOTALL)
    if not re.fullmatch(r"https?://[^\s/?#][^\s?#]*", url):
        sys.exit(f"screenshots_url: '{url}' is not the http or https address of a folder")
    return template.replace("@SCREENSHOTS_URL@", escape(url.rstrip("/")))


def main(template: str, output: str, url: str = "") -> None:
    Path(output).write_text(fill(Path(template).read_text("utf-8"), url), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])

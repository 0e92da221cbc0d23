"""A bar chart of ratios, as SVG that reads well on light and dark pages."""

import math
from collections.abc import Sequence
from xml.sax.saxutils import escape

WIDTH, LEFT, RIGHT, TOP, ROW = 720, 140, 50, 64, 20
STYLE = (
    "text{font:13px sans-serif;fill:#24292f}.title{font-size:15px;font-weight:bold}"
    ".last{font-weight:bold}line{stroke:#d8dee4}.parity{stroke:#24292f}"
    ".under{fill:#2f7dc1}.over{fill:#d9822b}"
)


def bar_chart(title: str, parity: str, bars: Sequence[tuple[str, float]]) -> str:
    """`parity` labels the line at 1. The last bar is a summary, and is set apart."""
    step = 0.25 * math.ceil(max(1.0, *(ratio for _, ratio in bars)) / 2)
    ticks = math.ceil(max(1.0, *(ratio for _, ratio in bars)) / step)
    bottom = TOP + ROW * len(bars) + ROW // 2

    def x(ratio: float) -> float:
        return round(LEFT + (WIDTH - LEFT - RIGHT) * ratio / (ticks * step), 1)

    def text(left: float, baseline: float, words: str, anchor: str, style: str = "") -> str:
        place = f'x="{left}" y="{baseline}" text-anchor="{anchor}"'
        return f'<text {place} class="{style}">{escape(words)}</text>'

    def rule(ratio: float, style: str = "") -> str:
        return f'<line x1="{x(ratio)}" x2="{x(ratio)}" y1="{TOP - 6}" y2="{bottom}" class="{style}"/>'

    parts = [text(16, 26, title, "start", "title"), text(x(1), TOP - 12, parity, "middle")]
    for tick in range(ticks + 1):
        parts += [rule(tick * step), text(x(tick * step), bottom + 16, f"{tick * step:g}", "middle")]
    parts.append(rule(1, "parity"))
    for row, (name, ratio) in enumerate(bars):
        style = "last" if row == len(bars) - 1 else ""
        top = TOP + ROW * row + (ROW // 2 if style else 0)
        size = f'width="{x(ratio) - LEFT:.1f}" height="{ROW - 6}"'
        parts += [
            text(LEFT - 8, top + 12, name, "end", style),
            f'<rect x="{LEFT}" y="{top}" {size} class="{"under" if ratio <= 1 else "over"}"/>',
            text(x(ratio) + 5, top + 12, f"{ratio:.2f}", "start", style),
        ]
    height = bottom + 30
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
            f'viewBox="0 0 {WIDTH} {height}" role="img">',
            f"<title>{escape(title)}</title><style>{STYLE}</style>",
            '<rect width="100%" height="100%" rx="6" fill="#fff"/>',
            *parts,
            "</svg>\n",
        ]
    )

"""A bar chart of times, as SVG. Each program is scaled to its slowest bar."""

from measure import Outcome

COLOURS = ["#0b62a4", "#e69f00", "#999999", "#009e73"]
LEFT = 110
WIDTH = 500
BAR = 11


def bar_chart(results: dict[str, dict[str, Outcome]], systems: list[str]) -> str:
    parts = []
    for index, system in enumerate(systems):
        x = LEFT + 130 * index
        parts.append(f'<rect x="{x}" y="12" width="12" height="12" fill="{COLOURS[index]}"/>'
                     f'<text x="{x + 17}" y="22">{system}</text>')
    y = 40
    for name, outcomes in results.items():
        longest = max(outcomes[s].seconds for s in systems if not outcomes[s].failure)
        parts.append(f'<text x="{LEFT - 8}" y="{y + 26}" text-anchor="end">{name}</text>')
        for system, colour in zip(systems, COLOURS):
            outcome = outcomes[system]
            length = min(outcome.seconds / longest, 1) * WIDTH
            label = outcome.failure or f"{outcome.seconds:.2f} s"
            parts.append(
                f'<rect x="{LEFT}" y="{y}" width="{length:.0f}" height="{BAR - 1}"'
                f' fill="{colour}"/>'
                f'<text x="{LEFT + length + 5:.0f}" y="{y + 9}" font-size="10">{label}</text>')
            y += BAR
        y += BAR
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 70}" height="{y}"'
        ' font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])

"""How many figures get the label, parent, headings and title that a person reads, over many styles."""

import argparse
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from fixtures.layouts.forms import load_forms
from fixtures.layouts.judging import judge
from fixtures.layouts.setting import Style


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("forms", nargs="*", help="parts of the names of forms; all by default")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first style")
    parser.add_argument("--styles", type=int, default=30)
    parser.add_argument("--faults", type=int, default=0, help="how many to show for each form")
    parser.add_argument("--keep", type=Path, help="a folder for the PDFs, which have a page to a style")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.styles)
    total: Counter[str] = Counter()
    with TemporaryDirectory() as folder:
        for name, form in load_forms().items():
            if options.forms and not any(part in name for part in options.forms):
                continue
            judged = judge(Path(options.keep or folder, f"{name}.pdf"), form, map(Style.of, seeds))
            where: dict[tuple[str, str], list[int]] = {}
            for seed, figures in zip(seeds, judged, strict=True):
                total.update(["figures"] * len(figures) + ["right"] * figures.count([]))
                total.update(kind for faults in figures for kind, _ in faults)
                for fault in dict.fromkeys(fault for faults in figures for fault in faults):
                    where.setdefault(fault, []).append(seed)
            if where:
                print(f"{name}: faults in {sum(map(any, judged))} of {len(seeds)} styles")
            for (kind, text), found in sorted(where.items(), key=lambda one: -len(one[1]))[: options.faults]:
                print(f"    {kind} {text} in {len(found)}: {found[:3]}")
    print(f"{total['right'] / total['figures']:.1%} right:", dict(total))


if __name__ == "__main__":
    main()

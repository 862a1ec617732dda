"""Whether the page or the outline supports the scale at which an answer takes an amount."""

import re
from collections import Counter

from extractors.second_reader.judge.claims import CONFIRMED, OPEN, Claim, Finding, Standing
from extractors.second_reader.judge.report_pages import ReportPages

_NAMES = {1.0: "dollars", 1e3: "thousands", 1e6: "millions", 1e9: "billions"}
MENTIONS = {
    1e3: re.compile(r"thousand|(?<![\d,])000(?:['’]?s|\)| omitted)"),
    1e6: re.compile(r"millions|\(\$? ?(?:in )?million"),
    1e9: re.compile(r"billions|\(\$? ?(?:in )?billion"),
}


def judge_scale(claim: Claim, pages: ReportPages) -> Finding:
    own = claim.candidate
    if not own.is_money or not own.amount:
        return CONFIRMED
    read = [one for one in claim.twins if one.is_money] or [one for one in claim.mates if one.is_money]
    settled = Counter(one.scale for one in read if not one.rejected).most_common(1)
    declared = (
        pages.scales.get(own.plan) or pages.outline.at(own.page, own.line).scale or pages.overview.scale
    )
    on_page = {scale for scale, words in MENTIONS.items() if words.search(pages.text(own.page))}
    stated = claim.stated_scale
    usual = settled[0][0] if settled and (claim.twins or not stated) else stated or declared or 1.0
    if own.scale == usual:
        is_in_doubt = usual == 1 and stated is None and bool(on_page) and own.amount < 1e6
        return OPEN if is_in_doubt or not (own.cell or stated or read) else CONFIRMED
    is_mentioned = own.scale in MENTIONS and MENTIONS[own.scale].search(pages.text(own.page - 1))
    is_supported = own.scale in (stated, declared, *on_page) or is_mentioned or own.scale == 1
    is_settled = stated == usual or any(one.scale_is_stated for one in read)
    if is_supported and not is_settled:
        return Finding(Standing.DISPUTED, f"the built-in reader takes it to be in {_NAMES[usual]}")
    return Finding(Standing.DENIED, f"the report does not say that it is in {_NAMES[own.scale]}")

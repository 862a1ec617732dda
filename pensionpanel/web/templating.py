"""The templates, with everything escaped, and the words and helpers that they may use."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from actuarial import plan_facts
from actuarial.fields import FIELDS
from actuarial.wording import counted, spans
from pensionpanel.web import charts, links, wording
from review.deciding import summary
from review.doubts import code_of, sentence_of
from review.entry import SCALES, scale_name
from review.subjects import in_words, key_of, label_of, subject_for, value_of

TEMPLATES = Environment(
    loader=PackageLoader("pensionpanel.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
TEMPLATES.globals.update(
    FIELDS=FIELDS,
    FIELD_GROUPS=wording.FIELD_GROUPS,
    EFFECTS=wording.EFFECTS,
    KINDS=wording.KINDS,
    ORIGINS=wording.ORIGINS,
    SCALES=SCALES,
    frame=charts,
    plan_facts=plan_facts,
    link=links.link,
    item_link=links.item_link,
)
TEMPLATES.filters.update(
    figure=wording.figure,
    rounded=wording.rounded,
    in_words=in_words,
    rule=wording.rule_label,
    listed=wording.listed,
    subject=subject_for,
    reason=wording.reason_label,
    label=label_of,
    code=code_of,
    sentence=sentence_of,
    summary=summary,
    value=value_of,
    key=lambda row: key_of(subject_for(row)),
    scale_name=scale_name,
    counted=counted,
    spans=spans,
    commas="{:,}".format,
    day=lambda day: f"{day:%B} {day.day}, {day.year}",
    moment=lambda moment: f"{moment:%Y-%m-%d %H:%M} UTC",
)

"""A request to a second reader, in the form of a chat completion."""

import re

HASH_DIGITS = 32  # of a report's hash in a request's id, which some services limit to 64 characters
REQUEST_ID = re.compile(rf"(?P<report>[0-9a-f]{{{HASH_DIGITS}}})-(?P<request>[0-9a-f]{{12}}-\d+of\d+)")

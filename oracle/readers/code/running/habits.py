"""What the name of an unknown function suggests. The patterns take it in lower case, unless they say so."""

import re

APPENDERS = re.compile(r"append|push|(?:push|emplace)_back|add")
EXTENDERS = re.compile(r"extend(?:_from_slice)?|addall|addrange")
# Methods that change their list. In torch and Julia such a name ends in a mark.
CHANGES_ITS_OWNER = re.compile(
    r"reverse|sort\w*|pop\w*|insert|remove\w*|erase|clear|splice|(?:un)?shift|fill|resize|truncate|swap\w*"
    r"|rotate\w*|set|put|itemset|copywithin|assign|retain|drain|dedup|replaceall|iter_mut|(?!requires_grad_)\w+_"
)
# Functions of the standard libraries that write to an argument, with its places.
WRITES_TO = {
    **dict.fromkeys(
        ("memset", "memcpy", "memmove", "copyto", "fill", "fill_n", "put", "putmask", "assign"), (0,)
    ),
    **dict.fromkeys(("sort", "qsort", "shuffle", "rotate", "reverse", "clear", "fread"), (0,)),
    **dict.fromkeys(("arraycopy", "transform"), (2,)),
    "copy": (2,),
    "swap": (0, 1),
    **dict.fromkeys(("scanf", "fscanf", "sscanf"), tuple(range(1, 10))),
}
# Called for their effect, and with no more than a list and its length, these are taken to change the list.
CHANGES_ITS_ARGUMENT = re.compile(
    r"(?!.*copy)\w*(?:normali[sz]e|scale|flip|reverse|negate|swap|sort|shuffle|fill|fix|modify|mutate|adjust"
    r"|patch|tweak|update|perturb|quantize|alternate|in_?place)\w*"
)
RUNS_A_TEXT = re.compile(r"eval(?:in|c)?|exec(?:ute)?|assign(?:in)?|setattr")
ONLY_READS = re.compile(
    r"\w*(?:print|disp|log|show|plot|stem|write|save|dump|format|assert|tofile)\w*|cat|str|repr|foreach"
)
# What these make has the taps as they are, in an object or in many copies. The name keeps its case here.
KEEPS_THE_TAPS = re.compile(
    r"[A-Z]\w*|repeat|expand|repmat|(?i:\w*(?:make|create|build|new|from|wavelet|bank|init|register|add|entry|pair)\w*)"
)
CONVERTS = re.compile(
    r"\w*(?:from|to|as|cast|conv|lift|const|lit|fix|real|num|coef|val)\w*|[qf]\w{0,2}[0-9]*|t"
)
COMPUTES = re.compile(
    r"d?a?(?:sin|cos|tan)h?[fld]?|exp\w?|log\w*|sq\w*|cbrt|abs|neg\w*|inv\w*|pow\w*|half|twice"
)
KEEPS_ONE_NUMBER = re.compile(r"d?sqrt[fl]?|pow(?:er)?|abs|float|double|exp|log|dble|real")

"""The tree that every language is parsed into."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property


@dataclass(slots=True, eq=False)
class Node:
    """An expression, with its offsets in the code."""

    start: int
    end: int


@dataclass(slots=True, eq=False)
class Numeral(Node):
    text: str  # with the sign, if one stands right before it
    is_pasted: bool = False  # by a macro, and so perhaps used elsewhere too


@dataclass(slots=True, eq=False)
class String(Node):
    """The offsets are those of its content."""

    text: str


@dataclass(slots=True, eq=False)
class Name(Node):
    text: str


@dataclass(slots=True, eq=False)
class Member(Node):
    owner: Node
    name: str


@dataclass(slots=True, eq=False)
class Keyed(Node):
    """A named argument, a field of a record, or an element with its index."""

    key: Node
    value: Node


@dataclass(slots=True, eq=False)
class Call(Node):
    """In MATLAB, Fortran, IDL and VHDL this may be an index, too."""

    function: Node
    arguments: Sequence[Node]
    problem: "Opaque | None" = None


@dataclass(slots=True, eq=False)
class Index(Node):
    owner: Node
    indices: Sequence[Node]


@dataclass(slots=True, eq=False)
class Unary(Node):
    operator: str
    operand: Node


@dataclass(slots=True, eq=False)
class Binary(Node):
    """The operators have one spelling for all languages: see `levels`."""

    operator: str
    left: Node
    right: Node


@dataclass(slots=True, eq=False)
class Range(Node):
    first: Node | None
    last: Node | None
    step: Node | None = None
    is_inclusive: bool = True


@dataclass(slots=True, eq=False)
class Listing(Node):
    """Elements in brackets. Only the matrices of MATLAB and its like have several rows."""

    rows: Sequence[Sequence[Node]]
    opener: str
    is_wrapped: bool = False  # only line ends make its rows, so it may be one list
    problem: "Opaque | None" = None


@dataclass(slots=True, eq=False)
class Type:
    words: Sequence[str]
    sizes: Sequence[Node | None] = ()  # of an array, outermost first
    width: Node | None = None  # Fortran's kind, or the range of the bits of a word in hardware


@dataclass(slots=True, eq=False)
class Typed(Node):
    """A conversion, a list after its type, or without a value a new array."""

    type: Type
    value: Node | None


@dataclass(slots=True, eq=False)
class Comprehension(Node):
    element: Node
    target: Node
    values: Node


@dataclass(slots=True, eq=False)
class Choice(Node):
    condition: Node
    then: Node
    otherwise: Node


@dataclass(slots=True, eq=False)
class Nested(Node):
    """Statements where a value is due: a function without a name, or an `if` or a `match`."""

    statements: Sequence["Statement"]


@dataclass(slots=True, eq=False)
class Opaque(Node):
    """What was not understood, with the parts of it that were."""

    cause: str
    parts: Sequence[Node] = ()
    is_fatal: bool = False  # it is beyond a limit, or damaged whatever it is meant to be


@dataclass(slots=True, eq=False)
class Assignment:
    """`type` makes it a declaration. The operator is empty, or that of h *= 2."""

    targets: Sequence[Node]
    value: Node | None
    operator: str = ""
    type: Type | None = None
    is_outer: bool = False  # it assigns to a variable of an enclosing function
    is_in_place: bool = False  # it changes the elements of an array, and so those of its other names


@dataclass(slots=True, eq=False)
class Evaluation:
    value: Node


@dataclass(slots=True, eq=False)
class Exit:
    """A return, or if `leaves_function` is false a break."""

    value: Node | None
    leaves_function: bool = True


@dataclass(slots=True, eq=False)
class TypeAlias:
    name: str
    type: Type


@dataclass(slots=True, eq=False)
class Arm:
    condition: Node | None  # None for the arm that is taken otherwise
    body: Sequence["Statement"]


@dataclass(slots=True, eq=False)
class Branch:
    arms: list[Arm]


@dataclass(slots=True, eq=False)
class Loop:
    """Over values, or while a condition holds."""

    body: Sequence["Statement"]
    target: Node | None = None
    values: Node | None = None
    condition: Node | None = None
    is_by_reference: bool = False  # assigning to the target changes the element


@dataclass(eq=False)
class Definition:
    """A function from its parameters on, or a class or the like. Its parts are parsed on demand."""

    name: str | None
    start: int
    end: int
    parse: Callable[[], Sequence["Statement"]]
    is_function: bool = True
    parse_parameters: Callable[[], Sequence[Assignment]] = tuple
    parse_type: Callable[[], Type | None] | None = None

    @cached_property
    def parameters(self) -> Sequence[Assignment]:
        return self.parse_parameters()

    @cached_property
    def returns(self) -> Type | None:
        return self.parse_type() if self.parse_type else None

    @cached_property
    def body(self) -> Sequence["Statement"]:
        return self.parse()


Statement = Assignment | Evaluation | Exit | TypeAlias | Branch | Loop | Definition


def listing(elements: Sequence[Node], start: int, end: int, opener: str = "(") -> Listing:
    return Listing(start, end, [elements], opener)


def call(function: str, *arguments: Node) -> Call:
    """A call that stands for some other construct, at the place of its arguments."""
    start, end = arguments[0].start, arguments[-1].end
    return Call(start, end, Name(start, start, function), arguments)


def root_of(node: Node) -> Node:
    """The h of h[1].x, h(2) and *h."""
    while isinstance(node, (Index, Member, Call, Unary)):
        node = parts_of(node)[0]
    return node


def parts_of(node: Node) -> Sequence[Node]:
    """The expressions right below this one."""
    match node:
        case Member():
            return [node.owner]
        case Keyed():
            return [node.key, node.value]
        case Call():
            return [node.function, *node.arguments]
        case Index():
            return [node.owner, *node.indices]
        case Unary():
            return [node.operand]
        case Binary():
            return [node.left, node.right]
        case Range():
            return [each for each in (node.first, node.last, node.step) if each]
        case Listing():
            return [each for row in node.rows for each in row]
        case Typed():
            return [node.value] if node.value else []
        case Comprehension():
            return [node.element, node.values]
        case Choice():
            return [node.condition, node.then, node.otherwise]
        case Opaque():
            return node.parts
    return []


def nodes_in(*nodes: Node | None) -> Iterator[Node]:
    """These expressions and all below them."""
    pending = [each for each in nodes if each]
    while pending:
        yield (node := pending.pop())
        pending += parts_of(node)


def statements_in(body: Sequence[Statement]) -> Iterator[Statement]:
    """These statements, and those of their branches and loops."""
    pending = list(body)
    while pending:
        yield (statement := pending.pop())
        if isinstance(statement, Branch):
            pending += [each for arm in statement.arms for each in arm.body]
        elif isinstance(statement, Loop):
            pending += statement.body

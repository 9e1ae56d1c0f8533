import pytest

from bibscan.errors import UsageError
from bibscan.segment.mln.language.parser import parse
from bibscan.segment.mln.rulebook import Rulebook
from support.markov import profile_with, program_of


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("InField(c, Fa, i)", "expected a weight before the rule or a period after it"),
        ("2 InField(c, Fa, i).", "not both"),
        ("101 InField(c, Fa, i)", "expected a weight from -100 to 100"),
        ("2 InField(c, Fa i)", "expected `)` or `,`, found `i)`"),
        ("2 IsYear(c, i) -> InField(c, Fa, i)", "`=>`"),
        ("2 IsYear(c, i), Last(c, i) v First(c, i) => InField(c, Fa, i)", "put one of them in parentheses"),
        ("2 IsYear(c, i) =>", "found the end of the line"),
        ("word A = “ed”", 'a "string" in straight quotes'),
        ("word A = /(/", "expected a valid pattern"),
        ('word A = "New York"', "declare a phrase"),
        ('word A = list "lists/none.txt"', "does not exist"),
        ('brackets A = "(", "("', "characters that differ"),
        ('word Last = "x"', "Last is built in"),
        ("fact A(entry, token)", "expected entry, position or number"),
        ("2 IsYaer(c, i) => InField(c, Fa, i)", "did you mean IsYear?"),
        ("2 InField(c, Fz, i)", "expected a field in InField, found `Fz`"),
        ("2 InField(c, Fa)", "expected InField(an entry, a field, a position)"),
        ("2 FollowedBy(c, i, COMA) => Ends(c, Fa, i)", "did you mean COMMA?"),
        ("2 COMMA(c, i) => Ends(c, Fa, i)", "expected FollowedBy(c, i, COMMA)"),
        ("2 Type(c, t) => InField(c, t, i)", "expected a field in InField, but `t` is a type"),
        ("2 IsYear(c, i) => IsDigit(c, i)", "evidence is defined with `:-`"),
        ("2 IsYear(t) => InField(c, Fa, i)", "expected Token(t, i, c)"),
        ("2 x < y => InField(c, Fa, i)", "expected the variable `x` in some predicate"),
        ("A(c) :- Type(c, Tx).", "expected only evidence in a definition"),
        ("A(c) :- B(c).\nB(c) :- A(c).", "may not depend on itself"),
        ("order Fa, Fb, Fa.", "expected each field once"),
    ],
)
def test_an_error_gives_file_and_line_and_what_was_expected(statement, message):
    with pytest.raises(UsageError) as raised:
        program_of(f"// A comment.\n1 InField(c, Fa, 0)\n\n{statement}\n")
    assert str(raised.value).startswith("rules.mln, line 4: ")
    assert message in str(raised.value)
    assert "\n" not in str(raised.value)


def test_a_statement_goes_on_over_lines_and_comments():
    first, second = parse(
        '# Both.\n3 IsYear(c, i),  // or else\n  Token("#", i, c)\n\n'
        "  => InField(c, Fa, i)\n  v Last(c, i)\nType(c, Tx).",
        "f",
    )
    assert (first.line, first.text) == (
        2,
        '3 IsYear(c, i), Token("#", i, c) => InField(c, Fa, i) v Last(c, i)',
    )
    assert (second.line, second.weight) == (7, None)


def test_logical_signs_mean_the_same_as_their_plain_forms():
    [plain] = parse("1 !A(c, i), i != 2, i <= 3 => B(c) v i >= 1", "f")
    [signs] = parse("1 ¬A(c, i) ∧ i ≠ 2 ∧ i ≤ 3 ⇒ B(c) ∨ i ≥ 1", "f")
    assert plain.breach == signs.breach


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_rule_file_may_be_saved_in_any_usual_way(tmp_path, encoding):
    model = tmp_path / "rules.mln"
    model.write_text('word A = "Übers"\n2 A(c, i) => InField(c, Fa, i)', encoding, newline="\r\n")
    statements = Rulebook.load(profile_with(), model).statements
    assert [it.text for it in statements] == ['word A = "Übers"', "2 A(c, i) => InField(c, Fa, i)"]


def test_uniform_weights_keep_signs_hard_rules_and_comments():
    texts = {"a.mln": "12.5 Type(c, Tx)  // 3 words\n- 4 InField(c, Fa, 1)", "b.mln": "InField(c, Fb, 0)."}
    uniform = Rulebook.of(profile_with(), texts).uniform()
    assert "1 Type(c, Tx)  // 3 words\n-1 InField(c, Fa, 1)" in uniform
    assert [rule.weight for rule in program_of(uniform).rules] == [1, -1, None]


@pytest.mark.parametrize(
    ("rule", "solver"),
    [
        ("1 IsYear(c, i), IsDigit(c, j), j < i => InField(c, Fa, i)", "chain"),
        ("1 Type(c, Tx), InField(c, Fa, i), Next(j, i) => InField(c, Fb, j)", "chain"),
        ("InField(c, Fa, j), j > i => !InField(c, Fb, i).", "automaton"),
        ("InField(c, f, h), InField(c, f, j), h < i < j => InField(c, f, i).", "automaton"),
        ("1 IsYear(c, i), Starts(c, Fa, i) => Seen(c, Fb, i)", "automaton"),
        ("1 HasField(c, Fa) => HasField(c, Fb)", "automaton"),
        ("1 InField(c, Fa, j), j > i => !InField(c, Fb, i)", "general"),
        ("1 Type(c, t) => Type(d, t)", "general"),
        ("Type(c, Tx) v Type(c, Ty).", None),
    ],
)
def test_each_rule_takes_the_cheapest_solver_that_is_right(rule, solver):
    program = program_of(rule)
    assert program.routes.solver(program.rules[0]) == solver

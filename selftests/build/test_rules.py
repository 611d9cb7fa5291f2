# SPDX-License-Identifier: GPL-2.0-or-later
"""Every hardware rule that the device checks has a test that breaks it, and a line in rules.rst."""

import re
import textwrap
import unittest

from tfbvc.paths import CHECKOUT


def text_of(*patterns):
    return "".join(path.read_text() for pattern in patterns for path in CHECKOUT.glob(pattern))


STRING = r'"[^"\n]*"'


def names_in(text):
    return {name for string in re.findall(STRING, text) for name in string[1:-1].split()}


def expected_rules(source):
    """Return the names of the rules that a C file's tests expect to see broken."""
    source = re.sub(r"(?s)/\*.*?\*/", "", source)
    # A qtest sets card->breaches, which card_stop() compares, or finds a rule's line in the log.
    names = names_in("".join(re.findall(r"card->breaches = ([^;]*);", source)))
    names |= set(re.findall(r'card_times_logged\(card, "([\w-]+)"\), ==, 1\)', source))
    for function in re.findall(r"(?ms)^\{$.*?^\}$", source):
        for wanted in re.findall(r"_STREQ\(([^;]*?),\s+bench_breaches\(", function):
            names |= names_in(wanted)
            if re.search(r"(\.|->)rules?\b", wanted):
                names |= rules_in_tables(function, source)
    return names


def rules_in_tables(function, source):
    """Return the last string of each row, in the tables that the function loops over."""
    names = set()
    for table in re.findall(r"ARRAY_SIZE\((\w+)\)", function):
        pattern = rf"(?s)\b{table}\[\] = \{{(.*?)\}};"
        if rows := re.search(pattern, function) or re.search(pattern, source):
            names |= names_in("".join(re.findall(rf"((?:{STRING}\s*)+)\}}", rows[1])))
    return names


class Rules(unittest.TestCase):
    def setUp(self):
        source = text_of("qemu-device/**/*.c")
        self.rules = dict(re.findall(r'BoardRule \w+ = \{\s+"([\w-]+)",\s+"([^"]+)"', source))
        self.assertEqual(len(self.rules), len(re.findall(r"BoardRule \w+ =", source)))

    def test_each_is_expected_by_some_test(self):
        tests = [*CHECKOUT.glob("selftests/unit/*.c"), *CHECKOUT.glob("qemu-device/qtest/*.c")]
        expected = {name for path in tests for name in expected_rules(path.read_text())}
        self.assertEqual(set(self.rules) - expected, set())

    def test_a_name_that_is_only_mentioned_does_not_count(self):
        source = textwrap.dedent("""
            TEST(example)
            {
                struct row cases[] = { { "a-title", 1, " in-table" } };
                struct row unused[] = { { "a-title", 1, " unused" } };

                /* EXPECT_STREQ(" in-comment", bench_breaches(bench)); */
                EXPECT_STREQ(" compared", bench_breaches(bench)) TH_LOG("logged");
                EXPECT_STRNE(" unequal", bench_breaches(bench));
                for (int i = 0; i < ARRAY_SIZE(cases); i++)
                    EXPECT_STREQ(cases[i].rule, bench_breaches(bench));
                card->breaches = "in-qtest";
            }
        """)
        self.assertEqual(expected_rules(source), {"compared", "in-table", "in-qtest"})

    def test_the_manual_lists_each_with_its_source_and_no_other(self):
        page = text_of("Documentation/rules.rst")
        listed = re.findall(r"(?m)^``([\w-]+)`` +(\S+(?: \d[\d.]*| A\.\d+)?) ", page)
        self.assertEqual(dict(listed), self.rules)

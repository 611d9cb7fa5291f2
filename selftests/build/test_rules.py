# SPDX-License-Identifier: GPL-2.0-or-later
"""No rule of the checker goes without a test that breaks it, or a line in the manual."""

import re
import unittest

from tfbvc.paths import CHECKOUT


def text_of(*patterns):
    return "".join(path.read_text() for pattern in patterns for path in CHECKOUT.glob(pattern))


class Rules(unittest.TestCase):
    def setUp(self):
        source = text_of("qemu-device/*.c", "qemu-device/chips/*.c")
        self.rules = dict(re.findall(r'BoardRule \w+ = \{\s+"([\w-]+)",\s+"([^"]+)"', source))
        self.assertEqual(len(self.rules), len(re.findall(r"BoardRule \w+ =", source)))

    def test_each_is_expected_by_some_test(self):
        tests = text_of("selftests/unit/*.c", "qemu-device/qtest/*.c")
        expected = {name for text in re.findall(r'"[^"\n]*"', tests) for name in text[1:-1].split()}
        self.assertEqual(set(self.rules) - expected, set())

    def test_the_manual_lists_each_with_its_source_and_no_other(self):
        page = text_of("Documentation/rules.rst")
        listed = re.findall(r"(?m)^``([\w-]+)`` +(\S+(?: \d[\d.]*| A\.\d+)?) ", page)
        self.assertEqual(dict(listed), self.rules)

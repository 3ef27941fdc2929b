"""The examples use only what any user may, and the reader stands alone."""

import re
import unittest

from program import DESIGNS

EXAMPLES = DESIGNS.parent


def sources(folder):
    return {path: path.read_text("utf-8") for path in folder.rglob("*.[ch]pp*")}


class Layout(unittest.TestCase):
    def test_no_example_names_the_library_s_private_parts(self):
        private = re.compile(
            r"\bdetail\s*::|::\s*detail\b|namespace\s+detail\b|cloak/(\w+/detail|kernel|solver)/"
        )
        found = sources(EXAMPLES)
        self.assertGreater(len(found), 50)
        self.assertEqual([str(path) for path, text in found.items() if private.search(text)], [])

    def test_the_reader_needs_no_other_example_and_never_prints(self):
        for path, text in sources(EXAMPLES / "reader").items():
            folders = set(re.findall(r'#include "(\w+)/', text))
            self.assertLessEqual(folders, {"cloak", "reader"}, path)
            self.assertNotRegex(text, r"std::(cout|cerr|clog|f?printf|f?puts)\b", path)

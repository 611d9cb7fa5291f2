# SPDX-License-Identifier: GPL-2.0-or-later
"""Sphinx's settings. See make docs."""

project = "tfbvc"
highlight_language = "none"
nitpicky = True
html_show_copyright = False
html_theme_options = {"page_width": "1200px"}

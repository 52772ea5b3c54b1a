"""Sphinx's settings."""

import lastbit

project = "lastbit"
release = lastbit.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]

# Primes and flags stay as they are typed.
smartquotes = False
myst_heading_anchors = 4
# A block is shown as it is, unless it names its language.
highlight_language = "text"

# In a docstring, `name` is code.
default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "groupwise"
autoclass_content = "both"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"lastbit {release}"
html_static_path = ["static"]
html_css_files = ["code.css"]
html_show_copyright = False
html_copy_source = False
html_theme_options = {
    "light_css_variables": {"color-brand-primary": "#0b6f78", "color-brand-content": "#0b6f78"},
    "dark_css_variables": {"color-brand-primary": "#a9d6d9", "color-brand-content": "#a9d6d9"},
}

/* From plain text to Pango markup, with symbols set as in print. The caller frees the results. */

#pragma once

#include <glib.h>

/* Makes the letters in @markup italic that stand alone as symbols, and sets "ρn" with a subscript.
 */
char *hw_markup_italicise (const char *markup);

/* The same for plain @text. */
char *hw_markup_symbols (const char *text);

/* For a user's label. Between dollar signs, a little TeX is set; see hw-tex.h. All else stays as it
 * is typed, and so do prices such as "$5 or $6". */
char *hw_markup_label (const char *text);

/* Both of those together, and short formulas and quantities are not broken across lines. */
char *hw_markup_prose (const char *text);

/* Of what that gives. */
char *hw_markup_to_html (const char *markup);

/* Without its tags. */
char *hw_markup_strip (const char *markup);

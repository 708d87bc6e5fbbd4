/* The part of TeX's mathematics that labels, lessons and formulas use: letters, _ and ^, groups,
 * \frac, \sqrt, \left( and \right), \sum and \prod, \mathrm, and named symbols. Any text can be
 * read; a command that is not known is shown as it is. */

#pragma once

#include <glib.h>

typedef enum
{
  HW_TEX_TEXT,
  HW_TEX_ROW,
  HW_TEX_SUB, /* these two have one child, and belong to what is before them in their row */
  HW_TEX_SUP,
  HW_TEX_FRACTION, /* with two children */
  HW_TEX_BRACKETS, /* around one child, and as high as it */
  HW_TEX_OPERATOR, /* a sum or a product, whose limits follow as scripts */
} HwTexKind;

typedef struct
{
  HwTexKind kind;
  char *text; /* of a text or an operator; plain */
  gboolean is_italic;
  GPtrArray *children;
} HwTex;

/* A row. @length may be −1. */
HwTex *hw_tex_parse (const char *source, gssize length);
void hw_tex_free (HwTex *tex);

static inline const HwTex *
hw_tex_child (const HwTex *tex, guint index)
{
  return tex->children->pdata[index];
}

/* On one line, with a slash for a fraction. The caller frees these. */
char *hw_tex_to_markup (const HwTex *tex);
char *hw_tex_to_text (const HwTex *tex);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTex, hw_tex_free)

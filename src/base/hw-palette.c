#include "base/hw-palette.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

const char *const hw_palette_names[] = { "default", "grey-safe", "grey", "black", NULL };

/* Neighbours in "grey-safe" are far apart in lightness, and no two are near. */
static const HwPalette sets[] = {
  { 0 },
  { 6, { 0x14145a, 0xe08a00, 0x0868ac, 0x8fcdeb, 0x801438, 0x2a9466 }, TRUE },
  { 4, { 0x000000, 0x909090, 0x505050, 0xb4b4b4 }, TRUE },
  { 1, { 0x000000 }, TRUE },
};

static gboolean
parse_colour (const char *text, guint32 *colour, GError **error)
{
  static const char *const names[] = { "black",  "white",  "grey",  "gray", "red",
                                       "orange", "yellow", "green", "blue", "purple",
                                       "pink",   "brown",  NULL };
  static const guint32 colours[] = { 0x000000, 0xffffff, 0x808080, 0x808080, 0xd62728, 0xff7f0e,
                                     0xe6b800, 0x2ca02c, 0x1f77b4, 0x9467bd, 0xe377c2, 0x8c564b };
  const int index = hw_name_find (text, names, NULL);
  const gsize n_digits = text[0] == '#' ? strspn (text + 1, G_CSET_DIGITS "abcdefABCDEF") : 0;

  *colour = index >= 0 ? colours[index] : 0;
  if (index >= 0)
    return TRUE;
  if ((n_digits != 3 && n_digits != 6) || text[1 + n_digits] != '\0')
    return hw_text_refuse_form (text, "grey-safe|grey|black|COLOUR,…", "black,#c0392b,blue", error);
  for (gsize i = 0; i < 6; i++)
    *colour = *colour << 4 | (guint32) g_ascii_xdigit_value (text[1 + i * n_digits / 6]);
  return TRUE;
}

gboolean
hw_palette_parse (const char *text, HwPalette *palette, GError **error)
{
  g_autoptr (GString) british = g_string_new (text);
  g_auto (GStrv) items = g_strsplit (text, ",", HW_MAX_COLOURS + 1);

  g_string_replace (british, "gray", "grey", 1);

  const int set = hw_name_find (british->str, hw_palette_names, NULL);

  *palette = sets[MAX (0, set)];
  if (g_strv_length (items) > HW_MAX_COLOURS)
    return hw_refuse (error, _ ("there can be at most %d colours"), HW_MAX_COLOURS);
  for (char **item = items; set < 0 && *item != NULL; item++)
    if (!parse_colour (g_strstrip (*item), &palette->colours[palette->count++], error))
      return FALSE;
  return TRUE;
}

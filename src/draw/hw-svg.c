#include "draw/hw-svg.h"

#include <math.h>

#include "base/hw-text.h"

#define ID_LENGTH 10

static void
append_number (GString *svg, const char *before, double value, const char *after)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf (
      svg, "%s%s%s", before,
      g_ascii_formatd (number, sizeof number, "%.7g", round (1000 * value) / 1000 + 0.0), after);
}

static void
append_escaped (GString *svg, const char *text, gssize length)
{
  g_autofree char *escaped = g_markup_escape_text (text, length);

  g_string_append (svg, escaped);
}

static double
rise_of (const PangoItem *item)
{
  for (const GSList *link = item->analysis.extra_attrs; link != NULL; link = link->next)
    if (((const PangoAttribute *) link->data)->klass->type == PANGO_ATTR_RISE)
      return pango_units_to_double (((const PangoAttrInt *) link->data)->value);
  return 0;
}

/* The font that the markup asks for at a byte of the text, whichever one stands in for it here. */
static PangoFontDescription *
font_at (PangoLayout *layout, int index)
{
  PangoFontDescription *font =
      pango_font_description_copy (pango_layout_get_font_description (layout));
  PangoAttrList *attributes = pango_layout_get_attributes (layout);
  PangoAttrIterator *iterator =
      attributes != NULL ? pango_attr_list_get_iterator (attributes) : NULL;

  for (gboolean more = iterator != NULL; more; more = pango_attr_iterator_next (iterator))
    {
      int start, end;

      pango_attr_iterator_range (iterator, &start, &end);
      if (start <= index && index < end)
        pango_attr_iterator_get_font (iterator, font, NULL, NULL);
    }
  g_clear_pointer (&iterator, pango_attr_iterator_destroy);
  return font;
}

static int
compare_runs (gconstpointer a, gconstpointer b)
{
  return ((const PangoGlyphItem *) a)->item->offset - ((const PangoGlyphItem *) b)->item->offset;
}

/* Scripts move by dy, which more viewers know than baseline-shift. */
static void
append_runs (GString *svg, PangoLayout *layout, const PangoLayoutLine *line)
{
  const int usual = pango_font_description_get_size (pango_layout_get_font_description (layout));
  g_autoptr (GSList) runs = g_slist_sort (g_slist_copy (line->runs), compare_runs);
  double rise = 0;

  for (const GSList *link = runs; link != NULL; link = link->next)
    {
      const PangoItem *item = ((const PangoGlyphItem *) link->data)->item;
      g_autoptr (PangoFontDescription) font = font_at (layout, item->offset);
      g_autoptr (GString) looks = g_string_new (NULL);

      if (pango_font_description_get_size (font) != usual)
        append_number (looks, " font-size=\"",
                       pango_units_to_double (pango_font_description_get_size (font)), "\"");
      if (pango_font_description_get_weight (font) >= PANGO_WEIGHT_BOLD)
        g_string_append (looks, " font-weight=\"bold\"");
      if (pango_font_description_get_style (font) != PANGO_STYLE_NORMAL)
        g_string_append (looks, " font-style=\"italic\"");
      if (rise_of (item) != rise)
        append_number (looks, " dy=\"", rise - rise_of (item), "\"");
      rise = rise_of (item);

      if (looks->len > 0)
        g_string_append_printf (svg, "<tspan%s>", looks->str);
      if (item->analysis.flags & PANGO_ANALYSIS_FLAG_IS_ELLIPSIS)
        g_string_append (svg, "…");
      else
        append_escaped (svg, pango_layout_get_text (layout) + item->offset, item->length);
      g_string_append (svg, looks->len > 0 ? "</tspan>" : "");
    }
}

static void
append_paint (GString *svg, cairo_t *cr)
{
  double red, green, blue, opacity;

  cairo_pattern_get_rgba (cairo_get_source (cr), &red, &green, &blue, &opacity);
  g_string_append_printf (svg, " fill=\"#%02lx%02lx%02lx\"", lround (255 * red),
                          lround (255 * green), lround (255 * blue));
  if (opacity < 1)
    append_number (svg, " fill-opacity=\"", opacity, "\"");
}

/* Each line is anchored as it was aligned, so that it stays in place in a font of another width. */
gboolean
hw_svg_add_text (cairo_t *cr, PangoLayout *layout, double x_align, gpointer texts)
{
  PangoLayoutIter *lines = pango_layout_get_iter (layout);
  const double anchor = pango_layout_get_line_count (layout) > 1 ? 0 : x_align;
  double left, top, run = 1, fall = 0;

  cairo_get_current_point (cr, &left, &top);
  cairo_user_to_device_distance (cr, &run, &fall);
  do
    {
      PangoRectangle extents;

      pango_layout_iter_get_line_extents (lines, NULL, &extents);

      double x =
          left + pango_units_to_double (extents.x) + anchor * pango_units_to_double (extents.width);
      double y = top + pango_units_to_double (pango_layout_iter_get_baseline (lines));

      cairo_user_to_device (cr, &x, &y);
      g_string_append (texts, "<text xml:space=\"preserve\"");
      append_number (texts, " x=\"", x, "\"");
      append_number (texts, " y=\"", y, "\"");
      append_number (texts, " font-size=\"",
                     pango_units_to_double (pango_font_description_get_size (
                         pango_layout_get_font_description (layout))),
                     "\"");
      if (fabs (fall) > 1e-6)
        {
          append_number (texts, " transform=\"rotate(", atan2 (fall, run) * 180 / G_PI, "");
          append_number (texts, " ", x, "");
          append_number (texts, " ", y, ")\"");
        }
      g_string_append (texts, anchor == 0  ? ""
                              : anchor < 1 ? " text-anchor=\"middle\""
                                           : " text-anchor=\"end\"");
      append_paint (texts, cr);
      g_string_append (texts, ">");
      append_runs (texts, layout, pango_layout_iter_get_line_readonly (lines));
      g_string_append (texts, "</text>\n");
    }
  while (pango_layout_iter_next_line (lines));

  pango_layout_iter_free (lines);
  return TRUE;
}

/* CSS names the generic families its own way, and never in quotes. */
static char *
list_fonts (const char *family)
{
  static const char *const generic[] = { "sans-serif", "serif", "monospace", "sans", NULL };
  const int index = hw_name_find (family, generic, NULL);
  g_autofree char *lower = g_ascii_strdown (family, -1);
  g_autofree char *name = g_strdelimit (g_strdup (family), "'\\", ' ');

  if (index >= 0)
    return g_strdup (generic[index % 3]);
  if (strstr (lower, "mono") != NULL)
    return g_markup_printf_escaped ("'%s', monospace", name);
  if (strstr (lower, "sans") == NULL && g_regex_match_simple ("serif|times|roman", lower, 0, 0))
    return g_markup_printf_escaped ("'%s', serif", name);
  return g_markup_printf_escaped ("'%s', Helvetica, Arial, sans-serif", name);
}

GBytes *
hw_svg_assemble (const HwSheet *sheet, const char *shapes, const char *texts, const char *title,
                 const char *description)
{
  const HwSize *size = &sheet->size;
  const char *start = strchr (strstr (shapes, "<svg"), '>') + 1;
  g_autofree char *body = g_strndup (start, (gsize) (g_strrstr (start, "</svg>") - start));

  /* Ids begin with a digest of the picture, so that several can share a document. */
  g_autofree char *whole = g_strconcat (shapes, texts, title, NULL);
  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA256, whole, -1);
  g_autofree char *replacement = g_strdup_printf ("\\g<1>hw%.*s-", ID_LENGTH, digest);
  g_autoptr (GRegex) ids = g_regex_new ("( id=\"|url\\(#|href=\"#)", 0, 0, NULL);
  g_autofree char *renamed = g_regex_replace (ids, body, -1, 0, replacement, 0, NULL);
  g_autofree char *fonts = list_fonts (sheet->font != NULL ? sheet->font : HW_DEFAULT_FONT);
  const double unit = size->physical ? 25.4 / size->inch : 1;
  GString *svg = g_string_new (
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" "
      "xmlns:xlink=\"http://www.w3.org/1999/xlink\" role=\"img\"");

  append_number (svg, " width=\"", unit * size->width, size->physical ? "mm\"" : "px\"");
  append_number (svg, " height=\"", unit * size->height, size->physical ? "mm\"" : "px\"");
  append_number (svg, " viewBox=\"0 0 ", size->width, "");
  append_number (svg, " ", size->height, "\">\n<title>");
  append_escaped (svg, title, -1);
  g_string_append (svg, "</title>\n<desc>");
  append_escaped (svg, description, -1);
  g_string_append_printf (svg, "</desc>%s<g font-family=\"%s\"", renamed, fonts);
  append_number (svg, " font-size=\"", size->em, "\">\n");
  g_string_append_printf (svg, "%s</g>\n</svg>\n", texts);
  return g_string_free_to_bytes (svg);
}

#include "draw/hw-canvas.h"

#include <math.h>

#define SCRIPT "<span size='75%%' rise='%d'>"

void
hw_canvas_init (HwCanvas *canvas, cairo_t *cr, const HwStyle *style)
{
  PangoFontDescription *font = pango_font_description_new ();
  cairo_font_options_t *options = cairo_font_options_create ();

  *canvas = (HwCanvas){ cr, pango_cairo_create_context (cr), .style = *style, style->em,
                        style->em * (style->bold ? 0.22 : 0.16) };
  if (style->layouts == NULL)
    canvas->style.layouts = canvas->own_layouts = hw_memo_new ();

  /* Unhinted text has the same measures on every screen and in every file. */
  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options (canvas->context, options);
  pango_context_set_round_glyph_positions (canvas->context, FALSE);
  cairo_font_options_destroy (options);

  pango_font_description_set_family (font, style->family);
  pango_font_description_set_absolute_size (font, style->em * PANGO_SCALE);
  pango_context_set_font_description (canvas->context, font);
  pango_font_description_free (font);

  cairo_save (cr);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
}

void
hw_canvas_clear (HwCanvas *canvas)
{
  cairo_restore (canvas->cr);
  g_clear_pointer (&canvas->own_layouts, hw_memo_free);
  g_clear_object (&canvas->context);
}

void
hw_canvas_colour (HwCanvas *canvas, guint32 colour, double opacity)
{
  cairo_set_source_rgba (canvas->cr, (colour >> 16 & 0xff) / 255.0, (colour >> 8 & 0xff) / 255.0,
                         (colour & 0xff) / 255.0, opacity);
}

void
hw_canvas_ink (HwCanvas *canvas, HwInk ink, double opacity)
{
  hw_canvas_colour (canvas, hw_style_colour (&canvas->style, ink), opacity);
}

void
hw_canvas_faint (HwCanvas *canvas, double opacity)
{
  hw_canvas_ink (canvas, HW_INK_TEXT, canvas->style.bold ? MIN (1, 2 * opacity) : opacity);
}

void
hw_canvas_dash (HwCanvas *canvas, double width, int pattern)
{
  static const double dashes[][4] = {
    { 4, 2, 4, 2 }, { 1, 1.5, 1, 1.5 }, { 5, 1.5, 1, 1.5 }, { 8, 2, 8, 2 },
    { 2, 2, 2, 2 }, { 8, 2, 3, 2 },     { 1, 1.2, 1, 4 },   { 3, 4, 3, 4 },
  };
  double lengths[4];

  for (int i = 0; i < 4 && pattern > 0; i++)
    lengths[i] = dashes[(gsize) (pattern - 1) % G_N_ELEMENTS (dashes)][i] * MAX (width, 1.3);
  cairo_set_dash (canvas->cr, lengths, pattern > 0 ? 4 : 0, 0);
}

void
hw_canvas_stroke (HwCanvas *canvas, double width, int pattern)
{
  hw_canvas_dash (canvas, width, pattern);
  cairo_set_line_width (canvas->cr, width);
  cairo_stroke (canvas->cr);
}

void
hw_canvas_line (HwCanvas *canvas, double x0, double y0, double x1, double y1)
{
  cairo_move_to (canvas->cr, x0, y0);
  cairo_line_to (canvas->cr, x1, y1);
}

void
hw_canvas_disc (HwCanvas *canvas, double x, double y, double radius)
{
  cairo_new_sub_path (canvas->cr);
  cairo_arc (canvas->cr, x, y, radius, 0, 2 * G_PI);
}

void
hw_canvas_rounded (HwCanvas *canvas, HwBox box, double radius)
{
  radius = MIN (radius, MIN (box.width, box.height) / 2);
  cairo_new_sub_path (canvas->cr);
  for (int corner = 0; corner < 4; corner++)
    cairo_arc (canvas->cr, corner % 3 == 0 ? box.x + box.width - radius : box.x + radius,
               corner < 2 ? box.y + box.height - radius : box.y + radius, radius, corner * G_PI_2,
               (corner + 1) * G_PI_2);
  cairo_close_path (canvas->cr);
}

void
hw_canvas_arrow (HwCanvas *canvas, double x0, double y0, double x1, double y1, double width)
{
  const double length = hypot (x1 - x0, y1 - y0);

  if (length < 1)
    return;

  const double head = MIN (length * 0.7, 2 + 3 * width);
  const double dx = (x1 - x0) / length * head, dy = (y1 - y0) / length * head;

  hw_canvas_line (canvas, x0, y0, x1 - dx, y1 - dy);
  hw_canvas_stroke (canvas, width, 0);
  hw_canvas_line (canvas, x1, y1, x1 - dx - dy / 2, y1 - dy + dx / 2);
  cairo_line_to (canvas->cr, x1 - dx + dy / 2, y1 - dy - dx / 2);
  cairo_fill (canvas->cr);
}

void
hw_canvas_pointer (HwCanvas *canvas, double x, double y, int right, int up)
{
  const double length = 0.55 * canvas->em, half = 0.36 * canvas->em;

  hw_canvas_line (canvas, x, y, x - right * length + up * half, y + up * length + right * half);
  cairo_line_to (canvas->cr, x - right * length - up * half, y + up * length - right * half);
  cairo_close_path (canvas->cr);
}

double
hw_canvas_snap (const HwCanvas *canvas, double position)
{
  return canvas->style.fluid ? position : floor (position) + 0.5;
}

double
hw_canvas_row (const HwCanvas *canvas)
{
  return canvas->em * (canvas->style.compact ? 1.25 : 1.5);
}

static HwBox
layout_size (const HwCanvas *canvas)
{
  PangoRectangle extents;

  pango_layout_get_extents (canvas->layout, NULL, &extents);
  return (HwBox){ 0, 0, pango_units_to_double (extents.width),
                  pango_units_to_double (extents.height) };
}

/* The italic correction: a slanted letter leans into what follows it. */
static void
space_italics (GString *text, double em)
{
  g_autofree char *open =
      g_strdup_printf ("<span letter_spacing='%d'>", pango_units_from_double (0.14 * em));

  for (const char *at = strstr (text->str, "</i>"); at != NULL; at = strstr (at + 1, "</i>"))
    {
      const char *letter = g_utf8_prev_char (at);
      const gssize from = letter - text->str, to = at - text->str;

      if (!g_unichar_isalpha (g_utf8_get_char (letter)) || (at[4] != ' ' && at[4] != ')'))
        continue;
      g_string_insert (text, to, "</span>");
      g_string_insert (text, from, open);
      at = text->str + to + strlen (open) + strlen ("</span>");
    }
}

/* Pango warns when it has to cut a text short inside its own <sub> or <sup>. */
static void
set_markup (const HwCanvas *canvas, const char *markup)
{
  if (strchr (markup, '<') == NULL)
    {
      pango_layout_set_markup (canvas->layout, markup, -1);
      return;
    }

  g_autoptr (GString) text = g_string_new (markup);
  g_autofree char *lowered = g_strdup_printf (SCRIPT, pango_units_from_double (-0.17 * canvas->em));
  g_autofree char *raised = g_strdup_printf (SCRIPT, pango_units_from_double (0.36 * canvas->em));

  space_italics (text, canvas->em);
  g_string_replace (text, "<sub>", lowered, 0);
  g_string_replace (text, "<sup>", raised, 0);
  g_string_replace (text, "</sub>", "</span>", 0);
  g_string_replace (text, "</sup>", "</span>", 0);
  pango_layout_set_markup (canvas->layout, text->str, -1);
}

HwBox
hw_canvas_lay_out (HwCanvas *canvas, const char *markup, double max_width, int max_lines)
{
  const int width = max_width > 0 ? pango_units_from_double (max_width) : -1;
  g_autofree char *key =
      g_strdup_printf ("%d %d %d %s\n%s", width, max_lines, pango_units_from_double (canvas->em),
                       canvas->style.family, markup);

  canvas->layout = hw_memo_recall (canvas->style.layouts, key);
  if (canvas->layout == NULL)
    {
      canvas->layout = hw_memo_keep (canvas->style.layouts, key, pango_layout_new (canvas->context),
                                     g_object_unref);
      pango_layout_set_font_description (canvas->layout,
                                         pango_context_get_font_description (canvas->context));
      pango_layout_set_ellipsize (canvas->layout, PANGO_ELLIPSIZE_END);
      pango_layout_set_wrap (canvas->layout, PANGO_WRAP_WORD_CHAR);
      pango_layout_set_width (canvas->layout, width);
      pango_layout_set_height (canvas->layout, -max_lines);
      set_markup (canvas, markup);
    }
  return layout_size (canvas);
}

void
hw_canvas_show (HwCanvas *canvas, double x, double y, double x_align, double y_align)
{
  const HwBox size = layout_size (canvas);

  cairo_move_to (canvas->cr, x - x_align * size.width, y - y_align * size.height);
  if (canvas->style.on_text == NULL
      || !canvas->style.on_text (canvas->cr, canvas->layout, x_align, canvas->style.text_data))
    pango_cairo_show_layout (canvas->cr, canvas->layout);
  cairo_new_path (canvas->cr);
}

void
hw_canvas_text (HwCanvas *canvas, const char *markup, double x, double y, double x_align,
                double y_align)
{
  hw_canvas_lay_out (canvas, markup, 0, 1);
  hw_canvas_show (canvas, x, y, x_align, y_align);
}

cairo_t *
hw_cairo_new_for_measuring (void)
{
  cairo_surface_t *nowhere = cairo_image_surface_create (CAIRO_FORMAT_A8, 1, 1);
  cairo_t *cr = cairo_create (nowhere);

  cairo_surface_destroy (nowhere);
  return cr;
}

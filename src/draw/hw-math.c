#include "draw/hw-math.h"

#include "base/hw-tex.h"

/* In units of the size of the type. */
#define ASCENT 0.8
#define DESCENT 0.25
#define AXIS 0.28 /* the height of a minus sign */
#define GAP 0.14
#define SCRIPT 0.72
#define OPERATOR 1.7
#define LEADING 0.45

/* About a baseline, in pixels. */
typedef struct
{
  double width, above, below;
} Extent;

typedef struct
{
  HwCanvas *canvas;
  double x, y; /* the left end of the baseline */
  double size; /* of the type, in pixels */
  gboolean draws;
} Place;

static Extent set (const HwTex *tex, Place place);

static Place
moved (Place place, double right, double down)
{
  place.x += right;
  place.y += down;
  return place;
}

static Place
scaled (Place place, double factor)
{
  place.size *= factor;
  return place;
}

static Extent
measure (const HwTex *tex, Place place)
{
  place.draws = FALSE;
  return set (tex, place);
}

static void
draw (const HwTex *tex, Place place)
{
  if (place.draws)
    set (tex, place);
}

static Extent
set_text (const HwTex *tex, Place place)
{
  HwCanvas *canvas = place.canvas;
  g_autofree char *markup = hw_tex_to_markup (tex);
  const double scale = place.size / canvas->em,
               width = hw_canvas_lay_out (canvas, markup, 0, 1).width;

  if (place.draws)
    {
      cairo_save (canvas->cr);
      cairo_translate (canvas->cr, place.x, place.y);
      cairo_scale (canvas->cr, scale, scale);
      hw_canvas_show (canvas, 0,
                      -pango_units_to_double (pango_layout_get_baseline (canvas->layout)), 0, 0);
      cairo_restore (canvas->cr);
    }
  return (Extent){ scale * width + 0.07 * place.size * tex->is_italic, ASCENT * place.size,
                   DESCENT * place.size };
}

static Extent
set_fraction (const HwTex *tex, Place place)
{
  const Extent top = measure (hw_tex_child (tex, 0), place),
               bottom = measure (hw_tex_child (tex, 1), place);
  const double gap = GAP * place.size, axis = AXIS * place.size,
               width = MAX (top.width, bottom.width) + 4 * gap;
  const double up = axis + gap + top.below, down = bottom.above + gap - axis;

  draw (hw_tex_child (tex, 0), moved (place, (width - top.width) / 2, -up));
  draw (hw_tex_child (tex, 1), moved (place, (width - bottom.width) / 2, down));
  if (place.draws)
    {
      hw_canvas_line (place.canvas, place.x + gap, place.y - axis, place.x + width - gap,
                      place.y - axis);
      hw_canvas_stroke (place.canvas, 0.06 * place.size, 0);
    }
  return (Extent){ width, up + top.above, down + bottom.below };
}

static Extent
set_brackets (const HwTex *tex, Place place)
{
  const Extent inner = measure (hw_tex_child (tex, 0), place);
  const double height = inner.above + inner.below, side = 0.32 * place.size + 0.06 * height,
               width = inner.width + 2 * side;
  const double top = place.y - inner.above;

  draw (hw_tex_child (tex, 0), moved (place, side, 0));
  for (int end = 0; end < 2 && place.draws; end++)
    {
      const double edge = place.x + end * width, tip = edge + (end == 0 ? 0.85 : -0.85) * side;

      cairo_move_to (place.canvas->cr, tip, top);
      cairo_curve_to (place.canvas->cr, edge, top + 0.28 * height, edge, top + 0.72 * height, tip,
                      top + height);
      hw_canvas_stroke (place.canvas, 0.07 * place.size, 0);
    }
  return (Extent){ width, inner.above, inner.below };
}

/* @scripts are the lower and the upper one, and are nullable. */
static Extent
set_with_limits (const HwTex *tex, const HwTex *const *scripts, Place place)
{
  const Place small = scaled (place, SCRIPT),
              large = moved (scaled (place, OPERATOR), 0, 0.3 * place.size);
  const Extent sign = measure (tex, large), lower = measure (scripts[0], small),
               upper = measure (scripts[1], small);
  const double width = MAX (sign.width, MAX (lower.width, upper.width));
  const double down = 0.45 * place.size + lower.above, up = place.size + upper.below;

  draw (tex, moved (large, (width - sign.width) / 2, 0));
  draw (scripts[0], moved (small, (width - lower.width) / 2, down));
  draw (scripts[1], moved (small, (width - upper.width) / 2, -up));
  return (Extent){ width + GAP * place.size, up + upper.above, down + lower.below };
}

static Extent
set_with_scripts (const HwTex *tex, const HwTex *const *scripts, Place place)
{
  const Place small = scaled (place, SCRIPT);
  const Extent base = set (tex, place), lower = measure (scripts[0], small),
               upper = measure (scripts[1], small);
  const double down = scripts[0] != NULL ? base.below : 0,
               up = scripts[1] != NULL ? base.above - 0.38 * place.size : 0;

  draw (scripts[0], moved (small, base.width - 0.05 * place.size, down));
  draw (scripts[1], moved (small, base.width, -up));
  return (Extent){ base.width + MAX (lower.width, upper.width), MAX (base.above, up + upper.above),
                   MAX (base.below, down + lower.below) };
}

static gboolean
is_script (const HwTex *tex)
{
  return tex->kind == HW_TEX_SUB || tex->kind == HW_TEX_SUP;
}

static Extent
set_row (const HwTex *row, Place place)
{
  Extent all = { 0 };

  for (guint i = 0; i < row->children->len;)
    {
      const HwTex *base = is_script (hw_tex_child (row, i)) ? NULL : hw_tex_child (row, i++);
      const HwTex *scripts[2] = { NULL };

      for (; i < row->children->len && is_script (hw_tex_child (row, i)); i++)
        scripts[hw_tex_child (row, i)->kind == HW_TEX_SUP] =
            hw_tex_child (hw_tex_child (row, i), 0);

      const Extent own = (base != NULL && base->kind == HW_TEX_OPERATOR
                              ? set_with_limits
                              : set_with_scripts) (base, scripts, moved (place, all.width, 0));

      all =
          (Extent){ all.width + own.width, MAX (all.above, own.above), MAX (all.below, own.below) };
    }
  return all;
}

/* @tex is nullable. */
static Extent
set (const HwTex *tex, Place place)
{
  if (tex == NULL)
    return (Extent){ 0 };
  return (tex->kind == HW_TEX_ROW        ? set_row
          : tex->kind == HW_TEX_FRACTION ? set_fraction
          : tex->kind == HW_TEX_BRACKETS ? set_brackets
                                         : set_text) (tex, place);
}

/* Takes as many of the @parts as fit in @room, and at least one. */
static HwTex *
take_line (const char *const **parts, Place place, double room)
{
  g_autoptr (GString) source = g_string_new (*(*parts)++);
  HwTex *line = hw_tex_parse (source->str, -1);

  for (; **parts != NULL; ++*parts)
    {
      g_string_append_printf (source, " %s", **parts);

      g_autoptr (HwTex) longer = hw_tex_parse (source->str, -1);

      if (measure (longer, place).width > room)
        break;
      hw_tex_free (line);
      line = g_steal_pointer (&longer);
    }
  return line;
}

HwBox
hw_math_show (HwCanvas *canvas, const char *const *parts, HwBox box, gboolean draws)
{
  const Place corner = { canvas, box.x, box.y, canvas->em, draws };
  g_autofree char *head = g_strndup (parts[0], strcspn (parts[0], "="));
  g_autoptr (HwTex) left_side = hw_tex_parse (head, -1);
  const double left_width = measure (left_side, corner).width;
  HwBox taken = { box.x, box.y };

  while (*parts != NULL)
    {
      const double indent = taken.height == 0            ? 0
                            : left_width < box.width / 4 ? left_width
                                                         : canvas->em;
      const double room = MAX (canvas->em, box.width - indent);
      g_autoptr (HwTex) line = take_line (&parts, corner, room);
      const Extent extent = measure (line, corner);
      const double scale = extent.width > room ? room / extent.width : 1;

      taken.y += taken.height == 0 ? scale * extent.above : 0;
      taken.height += taken.height > 0 ? LEADING * canvas->em : 0;
      draw (line, moved (scaled (corner, scale), indent, taken.height + scale * extent.above));
      taken.height += scale * (extent.above + extent.below);
      taken.width = MAX (taken.width, indent + scale * extent.width);
    }
  return taken;
}

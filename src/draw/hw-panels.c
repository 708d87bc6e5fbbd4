#include "draw/hw-panels.h"

#include "draw/hw-render-legend.h"
#include "draw/hw-render.h"

static gboolean
is_same_entry (gconstpointer a, gconstpointer b)
{
  const HwSeries *one = a, *other = b;

  return g_str_equal (one->label, other->label) && one->shape == other->shape
         && one->ink == other->ink && one->pattern == other->pattern;
}

/* Takes its room off the top of @box. */
static void
draw_shared_legend (cairo_t *cr, const HwPanels *panels, const HwStyle *style, HwBox *box)
{
  g_autoptr (GPtrArray) entries = g_ptr_array_new ();
  g_auto (HwCanvas) canvas;

  for (int i = 0; i < panels->count; i++)
    for (guint s = 0; s < panels->figures[i]->series->len; s++)
      {
        HwSeries *series = panels->figures[i]->series->pdata[s];

        if (series->label != NULL
            && !g_ptr_array_find_with_equal_func (entries, series, is_same_entry, NULL))
          g_ptr_array_add (entries, series);
      }
  hw_canvas_init (&canvas, cr, style);
  canvas.style.inks = &panels->figures[0]->inks;
  hw_render_legend (&canvas, "", entries, box);
}

static gboolean
shares_x_title (const HwPanels *panels)
{
  for (int i = 0; i < panels->count; i++)
    if (!hw_figure_has_axes (panels->figures[i])
        || g_strcmp0 (panels->figures[i]->x.title, panels->figures[0]->x.title) != 0)
      return FALSE;
  return panels->are_joined && panels->columns == 1;
}

/* Frames in one column get the same sides, and those in one row the same top and bottom. */
static void
line_up (HwPanels *panels)
{
  for (int i = 0; i < panels->count; i++)
    for (int k = 0; k < panels->count; k++)
      {
        HwFrame *own = &panels->frames[i];
        const HwFrame *other = &panels->frames[k];

        if (!hw_figure_has_axes (panels->figures[k]))
          continue;
        if (i % panels->columns == k % panels->columns)
          {
            own->x.start = MAX (own->x.start, other->x.start);
            own->x.end = MAX (own->x.start + 1, MIN (own->x.end, other->x.end));
          }
        if (i / panels->columns == k / panels->columns)
          {
            own->y.end = MAX (own->y.end, other->y.end);
            own->y.start = MAX (own->y.end + 1, MIN (own->y.start, other->y.start));
          }
      }
}

void
hw_panels_render (cairo_t *cr, HwPanels *panels, const HwStyle *style, HwBox box)
{
  if (panels->count == 1)
    {
      hw_render (cr, panels->figures[0], panels->frames, style, box);
      return;
    }
  if (panels->are_joined)
    draw_shared_legend (cr, panels, style, &box);

  const int columns = panels->columns, rows = (panels->count + columns - 1) / columns;
  const double em = style->em, gap = style->compact || panels->are_joined ? 0.25 * em : em;
  const double x_title = shares_x_title (panels) ? (style->compact ? 1.25 : 1.5) * em : 0;
  const double width = (box.width - (columns - 1) * em) / columns,
               height = (box.height - x_title - (rows - 1) * gap) / rows;
  HwBox boxes[HW_MAX_PANELS] = { { 0 } };
  HwOmissions omitted[HW_MAX_PANELS] = { 0 };

  for (int i = 0; i < panels->count; i++)
    {
      const int row = i / columns;
      const gboolean is_last = i + 1 == panels->count;

      boxes[i] = (HwBox){ box.x + i % columns * (width + em), box.y + row * (height + gap), width,
                          height + is_last * x_title };
      omitted[i] = (panels->are_joined ? HW_OMIT_LEGEND : HW_OMIT_NOTHING)
                   | (x_title > 0 && !is_last ? HW_OMIT_X_TITLE : HW_OMIT_NOTHING);
      hw_render_place (panels->figures[i], &panels->frames[i], style, boxes[i], omitted[i]);
    }
  line_up (panels);
  for (int i = 0; i < panels->count; i++)
    hw_render_placed (cr, panels->figures[i], &panels->frames[i], style, boxes[i], omitted[i]);
}

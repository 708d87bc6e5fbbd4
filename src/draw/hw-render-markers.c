#include "draw/hw-render-markers.h"

#include <math.h>

#define MAX_MARKERS 20
#define GAP 1.1       /* between labels, in em */
#define CLEAR_GAP 2.2 /* with less, each stands on a tint of its own */

/* What the labels say, from most to least. Each is tried until they all stand near their lines. */
typedef enum
{
  DETAIL_ALL,
  DETAIL_BRIEF, /* the brief form, where there is one */
  DETAIL_LEAST, /* and the others are left out */
} Detail;

typedef struct
{
  char *markup;
  gboolean is_far; /* its marker is beyond the frame, so it only points that way */
  double x;        /* of its line */
  double left, width;
} Label;

typedef struct
{
  Label labels[MAX_MARKERS];
  int count;
} Row;

static void
draw_marker (HwCanvas *canvas, const HwMarker *marker, double x, HwBox box)
{
  const gboolean handle = marker->handle != 0;

  if (marker->impulse)
    {
      hw_canvas_ink (canvas, HW_INK_MAIN, 1);
      hw_canvas_arrow (canvas, x, box.y + box.height, x, box.y, 1.3 * canvas->pen);
      return;
    }

  hw_canvas_faint (canvas, handle ? 0.55 : 0.85);
  hw_canvas_line (canvas, x, box.y + box.height, x, box.y);
  hw_canvas_stroke (canvas, canvas->pen * 0.55, handle ? 0 : 1);
  if (handle)
    {
      hw_canvas_ink (canvas, HW_INK_TEXT, 0.85);
      hw_canvas_disc (canvas, x, box.y, 0.27 * canvas->em);
      cairo_fill (canvas->cr);
    }
}

static void
row_clear (Row *row)
{
  while (row->count > 0)
    g_free (row->labels[--row->count].markup);
}

static void
row_fill (Row *row, HwCanvas *canvas, const HwFigure *figure, const HwFrame *frame, Detail detail)
{
  row_clear (row);
  for (guint i = 0; i < figure->markers->len && row->count < MAX_MARKERS; i++)
    {
      const HwMarker *marker = &g_array_index (figure->markers, HwMarker, i);
      const gboolean is_brief = marker->brief != NULL && detail > DETAIL_ALL;
      const gboolean is_left = marker->x<frame->x.from, is_right = marker->x> frame->x.to;

      if (marker->label == NULL || (marker->brief == NULL && detail == DETAIL_LEAST))
        continue;

      Label *label = &row->labels[row->count++];

      label->markup = g_strconcat (is_left ? "← " : "", is_brief ? marker->brief : marker->label,
                                   is_right ? " →" : "", NULL);
      label->is_far = is_left || is_right;
      label->x = hw_scale_to_pixel (&frame->x, CLAMP (marker->x, frame->x.from, frame->x.to));
      label->width = hw_canvas_lay_out (canvas, label->markup, 0, 1).width;
      label->left = label->x - label->width * (is_left ? 0 : is_right ? 1 : 0.5);
    }
}

/* Neighbours share an overlap; two sweeps then remove what is left of it. While there is room, the
 * row starts at @edge, clear of the labels of the vertical axis. */
static void
row_spread (Row *row, double em, double edge, HwBox outer)
{
  Label *labels = row->labels;

  for (int round = 0; round < 8; round++)
    for (int i = 1; i < row->count; i++)
      {
        const double overlap =
            MAX (0, labels[i - 1].left + labels[i - 1].width + GAP * em - labels[i].left);

        labels[i - 1].left -= overlap / 2;
        labels[i].left += overlap / 2;
      }
  for (int i = 0; i < row->count; i++)
    {
      labels[i].left = MAX (labels[i].left, edge);
      edge = labels[i].left + labels[i].width + GAP * em;
    }
  edge = outer.x + outer.width;
  for (int i = row->count - 1; i >= 0; i--)
    {
      labels[i].left = MIN (labels[i].left, edge - labels[i].width);
      edge = labels[i].left - GAP * em;
    }
}

/* The point under the label that is nearest to its line. */
static double
foot_of (const Label *label)
{
  return CLAMP (label->x, label->left, label->left + label->width);
}

static gboolean
row_is_clear (const Row *row, double reach, HwBox outer)
{
  for (const Label *label = row->labels; label < row->labels + row->count; label++)
    if (label->left < outer.x || (!label->is_far && fabs (foot_of (label) - label->x) > reach))
      return FALSE;
  return TRUE;
}

static gboolean
is_crowded (const Row *row, const Label *label, double em)
{
  return (label > row->labels && label->left - label[-1].left - label[-1].width < CLEAR_GAP * em)
         || (label + 1 < row->labels + row->count
             && label[1].left - label->left - label->width < CLEAR_GAP * em);
}

gboolean
hw_render_markers_have_labels (const HwFigure *figure)
{
  for (guint i = 0; i < figure->markers->len; i++)
    if (g_array_index (figure->markers, HwMarker, i).label != NULL)
      return TRUE;
  return FALSE;
}

double
hw_render_markers_height (const HwCanvas *canvas)
{
  return hw_canvas_row (canvas) + (canvas->style.compact ? 0.4 : 0.45) * canvas->em;
}

/* A label that could not stay above its line is joined to it. */
static void
draw_label (HwCanvas *canvas, const Label *label, double top, gboolean is_tinted)
{
  const double em = canvas->em, inset = MIN (em, label->width / 2);
  const double middle = top - hw_render_markers_height (canvas) + hw_canvas_row (canvas) / 2;

  if (is_tinted)
    {
      hw_canvas_rounded (
          canvas,
          (HwBox){ label->left - 0.25 * em, middle - 0.6 * em, label->width + 0.5 * em, 1.2 * em },
          0.3 * em);
      hw_canvas_ink (canvas, HW_INK_TEXT, 0.09);
      cairo_fill (canvas->cr);
    }
  if (!label->is_far && fabs (foot_of (label) - label->x) > 0.4 * em)
    {
      hw_canvas_faint (canvas, 0.55);
      hw_canvas_line (canvas, label->x, top,
                      CLAMP (label->x, label->left + inset, label->left + label->width - inset),
                      top - (canvas->style.compact ? 0.45 : 0.65) * em);
      hw_canvas_stroke (canvas, canvas->pen * 0.4, 0);
    }
  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_text (canvas, label->markup, label->left + label->width / 2, middle, 0.5, 0.5);
}

void
hw_render_markers (HwCanvas *canvas, const HwFigure *figure, const HwFrame *frame, HwBox outer)
{
  const HwBox box = hw_frame_box (frame);
  Row row = { .count = 0 };

  for (guint i = 0; i < figure->markers->len; i++)
    {
      const HwMarker *marker = &g_array_index (figure->markers, HwMarker, i);

      if (hw_scale_contains (&frame->x, marker->x))
        draw_marker (canvas, marker, hw_scale_to_pixel (&frame->x, marker->x), box);
    }

  /* Only the ends of several bands say less in order to stay near their lines. */
  for (Detail detail = DETAIL_ALL; detail <= DETAIL_LEAST; detail++)
    {
      row_fill (&row, canvas, figure, frame, detail);
      row_spread (&row, canvas->em, box.x - canvas->em, outer);
      if (row_is_clear (&row, figure->bands->len > 1 ? 2 * canvas->em : INFINITY, outer))
        break;
    }
  for (const Label *label = row.labels; label < row.labels + row.count; label++)
    if (label->left >= outer.x)
      draw_label (canvas, label, box.y, is_crowded (&row, label, canvas->em));
  row_clear (&row);
}

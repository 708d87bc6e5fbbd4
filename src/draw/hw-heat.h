/* A value for each cell of a rectangle, shown as colour. Cells lie at whole x and y, from 1. */

#pragma once

#include <glib.h>

typedef struct
{
  int column, row;
} HwCell;

/* It owns its pointers. The arrays go by hw_heat_index(). */
typedef struct
{
  int n_columns, n_rows;
  double *values;     /* NaN where there is no cell */
  float *errors;      /* nullable; 0 where a value is exact, and else as in HwReading */
  guint8 *struck;     /* whether a cell is hatched over; nullable */
  char *struck_label; /* what that means; markup, as is the title */
  char *title;
  double ceiling, error; /* of every value; see HwReading */

  /* From hw_heat_colour(). */
  double least, most;
  double knee; /* colour goes with log (1 + (value − least) / knee) */
  guint32 *image;
} HwHeat;

/* Takes @title. It has no cells yet. */
HwHeat *hw_heat_new (int n_columns, int n_rows, char *title);
void hw_heat_free (HwHeat *heat);

/* Once the values are in: spreads the colours over those from @first to @last. With @valley, more
 * of them go to values near the least. Values within a tenth of each other never get the whole
 * scale. */
void hw_heat_colour (HwHeat *heat, HwCell first, HwCell last, gboolean valley);

/* What to say of a scale that is not linear: translated plain text, or NULL. */
const char *hw_heat_describe_scale (const HwHeat *heat);

/* The cell that holds a point, or the nearest place for one. */
HwCell hw_heat_cell_at (const HwHeat *heat, double x, double y);

/* Where a value lies on the scale of hw_style_heat(), and the reverse. */
double hw_heat_position (const HwHeat *heat, double value);
double hw_heat_value_at (const HwHeat *heat, double position);

static inline gsize
hw_heat_index (const HwHeat *heat, HwCell cell)
{
  return (gsize) (cell.row - 1) * (gsize) heat->n_columns + (gsize) cell.column - 1;
}

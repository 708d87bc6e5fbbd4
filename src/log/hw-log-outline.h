/* The shape of a log, as its first rows show it: the delimiter, the heading, and what each column
 * holds. Immutable and reference counted. */

#pragma once

#include "base/hw-datum.h"
#include "base/hw-rows.h"

#define HW_N_SAMPLED 1000 /* rows */
#define HW_N_PREVIEWED 5

typedef struct
{
  char *heading; /* empty if it has none */
  double unit;   /* the seconds in the one that its heading names, or 0 */
  char *preview[HW_N_PREVIEWED];
  HwDatumKind kind; /* of most of its cells */
  double first;     /* its first value other than 0 */
  gboolean is_ordered, is_counter, may_be_date;

  /* Of its numbers. */
  char decimal;         /* the mark that one of them proves, or 0 */
  gboolean has_integer; /* one has no mark */
} HwLogColumn;

typedef struct
{
  char delimiter;
  gboolean has_heading;
  guint64 first_line; /* of the data */
  int n_previewed;
  int n_columns;
  HwLogColumn columns[];
} HwLogOutline;

HwLogOutline *hw_log_outline_read (HwRows *rows, GError **error);
HwLogOutline *hw_log_outline_ref (HwLogOutline *self);
void hw_log_outline_unref (HwLogOutline *self);

/* The index of the column with this heading, or this number from 1; else −1. */
int hw_log_outline_find (const HwLogOutline *self, const char *name);

/* A name that finds @column. The caller frees it. */
char *hw_log_outline_name (const HwLogOutline *self, int column);

/* “Heading”, or "column 3", for a message. The caller frees it. */
char *hw_log_outline_quote (const HwLogOutline *self, int column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLogOutline, hw_log_outline_unref)

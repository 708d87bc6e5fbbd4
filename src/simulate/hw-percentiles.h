/* The 50th, 95th and 99th percentile: each is the least value that its share does not exceed. */

#pragma once

#include <glib.h>

#define HW_N_PERCENTILES 3

/* It reorders the @values. Without any, the @percentiles are NaN. */
void hw_percentiles_find (double *values, gsize count, double *percentiles);

/* The same for more values than can be kept, after Floyd and Rivest (1975). A sample puts a narrow
 * bracket round each percentile, and a pass through all values keeps only those inside. */
typedef struct HwBrackets HwBrackets;

/* It reorders the @sample. The brackets are wider at each further @attempt, from 0 on. */
HwBrackets *hw_brackets_new (double *sample, gsize count, int attempt);
void hw_brackets_free (HwBrackets *self);

/* A NaN is left out. */
void hw_brackets_add (HwBrackets *self, double value);

/* Returns FALSE if a percentile lies outside its bracket. */
gboolean hw_brackets_read (HwBrackets *self, double *percentiles);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwBrackets, hw_brackets_free)

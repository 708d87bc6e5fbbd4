/* The state diagram of the Markov chain: a row for each level and for the start-up that leaves it,
 * shaded by probability. The phases of a time, and the two of bursts, are drawn as one state. */

#pragma once

#include "draw/hw-figure.h"
#include "lesson/hw-formula.h"
#include "model/hw-rules.h"

#define HW_SHADED_STATES (HW_MAX_UPPER + 100)

typedef struct
{
  HwRules rules;                                      /* of the model without its phases */
  HwState lit;                                        /* its N is −1 for none */
  guint8 shades[2 * HW_MAX_LEVELS][HW_SHADED_STATES]; /* by row and N; the likeliest has 255 */

  gboolean is_chosen;  /* the lit state or the cut, so the next N is in view too */
  int cut;             /* the N below a cut that is marked; or −1 */
  HwFormula *equation; /* to stand below the diagram; nullable */
} HwChainPicture;

/* From 0 at the bottom. */
int hw_chain_row (const HwModel *model, int active, int requested);

/* In a start-up's row, that is the state with the lowest request. Returns FALSE if there is none.
 */
gboolean hw_chain_find_state (const HwModel *model, int row, int n, HwState *state);

/* Paints an HwChainPicture. */
void hw_paint_chain (HwCanvas *canvas, HwBox box, gconstpointer data);

void hw_chain_picture_free (gpointer picture);

/* The cell of a state has the column 2N, and that of the cut above it 2N + 1. */
gboolean hw_chain_pick (HwCanvas *canvas, HwBox box, gconstpointer data, double x, double y,
                        HwCell *cell);

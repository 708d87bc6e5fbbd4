/* The tagged customer's chain for any Markov model, made small and quick to multiply by.
 *
 * A state is one of the queue, with the number of customers behind the tagged one. Each state of
 * the queue has a row of cells, one for each such number. A move of the queue then takes a whole
 * row to another, shifted by one cell at most, so a step of uniformisation is a few vector
 * operations for each row. Two kinds of states are lumped.
 *
 * - Those behind matter only through the level. Once they are so many that the highest level is
 * requested, and will stay so but for a negligible chance, later arrivals are not counted.
 * - With identical exponential servers, a customer who can no longer lose a server has an
 * exponential time to go, whatever else happens. All those states are the one row *safe*. */

#pragma once

#include "solve/direct/hw-ctmc.h"

typedef struct
{
  int n_cells;      /* of a vector */
  int width;        /* of the next two rows */
  int done, safe;   /* their first cells; the time has ended in the former */
  double safe_rate; /* from the one to the other */
  double work;      /* of a step, in cells */
  int n_live;       /* the cells before *done* that steps still touch */

  struct HwLumpedRows *rows;
} HwLumpedBlocks;

typedef struct
{
  HwTiming timing;   /* a sojourn or a wait */
  gboolean is_alone; /* nobody comes after the tagged customer */
  double tolerance;  /* the chance that lumping makes a difference */
  double horizon;    /* who cannot be done by this time is left out; in the unit of the rates */
  gboolean is_backward;
  int most_n; /* whoever meets a greater N is left out; 0 for none */
} HwLumping;

/* @queue is the chain of @rules. Fails with HW_ERROR_TOO_LARGE. */
HwLumpedBlocks *hw_lumped_blocks_new (const HwRules *rules, const HwCtmc *queue, HwLumping lumping,
                                      GError **error);
void hw_lumped_blocks_free (HwLumpedBlocks *self);

/* All zeros. Free it with g_aligned_free(). */
double *hw_lumped_blocks_new_vector (const HwLumpedBlocks *self);

/* The cell of a customer whose arrival has led to this state of the queue, or −1 if that is left
 * out. */
int hw_lumped_blocks_entry (const HwLumpedBlocks *self, int state);

/* Λ, the greatest rate of leaving any state, with @factor times the traffic. */
double hw_lumped_blocks_rate (const HwLumpedBlocks *self, double factor);

/* With P = I + T/@rate: @next = @now·P; or if it is backward, P·@now. */
void hw_lumped_blocks_step (const HwLumpedBlocks *self, double factor, double rate,
                            const double *now, double *next);

/* Before forward steps: sets the last rows of @now to 0, as far as they hold no more than @allowed,
 * and those of @next too. Since positions only fall, later steps can leave most of them out.
 * Returns what was dropped. */
double hw_lumped_blocks_trim (HwLumpedBlocks *self, double allowed, double *now, double *next);

/* @to += @weight · @from */
void hw_lumped_blocks_add (const HwLumpedBlocks *self, double weight, const double *from,
                           double *to);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLumpedBlocks, hw_lumped_blocks_free)

/* The passage through a part of the lattice, solved by taking its states out one by one, from the
 * last to the first. Each pivot is the sum of the ways out of its state, so nothing is subtracted
 * (Grassmann, Taksar and Heyman, 1985). Moves span one N, so all fill stays within a band. */

#pragma once

#include "base/hw-job.h"
#include "numeric/hw-wide.h"
#include "solve/stationary/hw-lattice.h"

/* Parts other than an active level. */
enum
{
  HW_BUSY_STATES = -1,   /* somebody is present */
  HW_RAISED_STATES = -2, /* a level above normal is requested */
  HW_NORMAL_STATES = -3, /* none is; these are numbered backwards, so N = 0 is taken out first */
};

/* Between a state and an earlier one, at the time when the later is taken out. */
typedef struct
{
  int back;     /* how much earlier that is */
  double rate;  /* of the direct move, if there is one */
  HwWide total; /* with the ways through states that are gone */
} HwLink;

typedef struct
{
  int state;                   /* in the lattice */
  int first_link, n_out, n_in; /* the links out come first; states that are alike share them */
  double exit;                 /* the rate of its moves out of the part */
  HwWide leak;                 /* that, with the ways through states that are gone */
  HwWide time;                 /* one over the pivot */
} HwPivot;

typedef struct
{
  int count;
  int band;   /* no link is longer */
  int n_rows; /* a power of two above that */
  HwPivot *pivots;
  HwLink *links;
  int n_links, room;
} HwElimination;

/* Fails if cancelled or too large. */
HwElimination *hw_elimination_new (const HwLattice *lattice, int part, HwJob *job, GError **error);
void hw_elimination_free (HwElimination *self);

/* Turns what enters each state into the time that is spent there before leaving the part. */
void hw_elimination_occupy (const HwElimination *self, HwWide *vector);

static inline const HwLink *
hw_elimination_links (const HwElimination *self, int index)
{
  return self->links + self->pivots[index].first_link;
}

/* Only the band next to the pivot is alive, so hw_elimination_n_cells() cells are used in turn. */
static inline gsize
hw_elimination_cell (const HwElimination *self, int from, int to)
{
  return (gsize) (from & (self->n_rows - 1)) * (gsize) (2 * self->band + 1)
         + (gsize) (to - from + self->band);
}

static inline gsize
hw_elimination_n_cells (const HwElimination *self)
{
  return (gsize) self->n_rows * (gsize) (2 * self->band + 1);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwElimination, hw_elimination_free)

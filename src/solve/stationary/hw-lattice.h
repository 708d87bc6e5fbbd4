/* All states of a model with a capacity, numbered in order of N, and the moves between them. */

#pragma once

#include "model/hw-averages.h"
#include "model/hw-rules.h"

typedef struct
{
  int to;
  HwMoveKind kind;
  double rate; /* in units of λ */
} HwEdge;

typedef struct
{
  HwRules rules;
  int n_states;
  HwState *states;
  int *first_state;  /* of each N, and of the one past the capacity */
  int *first_edge;   /* of each state, and of the one past the last */
  HwEdge *edges;     /* those of a state begin with its arrivals */
  gboolean *repeats; /* as @first_state: whether states and moves are those of N − 1, moved on */
} HwLattice;

/* Fails with HW_ERROR_TOO_LARGE. */
HwLattice *hw_lattice_new (const HwModel *model, GError **error);
void hw_lattice_free (HwLattice *lattice);

/* Adds what a state of probability @p gives to those averages that are sums over states. */
void hw_lattice_add_state (const HwLattice *lattice, int index, double p, HwAverages *averages);

/* Sets the error with which every part of this engine gives up, and returns FALSE. */
gboolean hw_lattice_too_large (GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLattice, hw_lattice_free)

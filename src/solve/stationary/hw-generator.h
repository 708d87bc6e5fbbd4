/* The generator Q of the model's Markov chain, as a sparse matrix: the states, numbered in order of
 * N, and for each an edge for every move of hw-rules.h. Rates are in units of λ. The diagonal is
 * left out, since it is minus the sum of its row.
 *
 * Of an unlimited queue, only the states up to the boundary of its tail are listed. An arrival
 * there begins an excursion, which comes back in a phase that the tail's matrix G gives. With G in
 * place of those arrivals, this is the generator of the chain censored to the listed states. That
 * has the same stationary distribution there, up to a factor (Latouche and Ramaswami, 1999). */

#pragma once

#include "model/hw-averages.h"
#include "solve/stationary/hw-matrix-geometric.h"

/* At some 300 bytes for each, with its edges and its part of an elimination. */
#define HW_MAX_STATES 500000

typedef struct
{
  int to;
  HwMoveKind kind;
  double rate;
} HwEdge;

/* Immutable, and reference counted. */
typedef struct
{
  HwRules rules; /* its model has @last_n as the capacity */
  int last_n;
  int n_states;
  HwState *states;
  int *first_state;        /* of each N, and of the one past the last */
  int *first_edge;         /* of each state, and of the one past the last */
  HwEdge *edges;           /* those of a state begin with its arrivals */
  HwMatrixGeometric *tail; /* NULL with a capacity. Its phases are the states at @last_n. */
} HwGenerator;

/* Fails with HW_ERROR_TOO_LARGE. */
HwGenerator *hw_generator_new (const HwModel *model, GError **error);
HwGenerator *hw_generator_ref (HwGenerator *self);
void hw_generator_unref (HwGenerator *self);

/* Whether the states and moves at @n are like those at the N on either side. */
gboolean hw_lattice_is_homogeneous (const HwGenerator *self, int n);

/* Adds what a state of probability @p gives to those averages that are sums over states. */
void hw_generator_add_state (const HwGenerator *self, int index, double p, HwAverages *averages);

/* The same for the states of the tail that have one @phase. Their probabilities add up to @p, and
 * to @excess if each is weighted by N − @last_n. */
void hw_generator_add_tail (const HwGenerator *self, int phase, double p, double excess,
                            HwAverages *averages);

/* Sets the error with which every part of the general solver gives up, and returns FALSE. */
gboolean hw_fail_too_large (GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwGenerator, hw_generator_unref)

/* The matrix-geometric tail of an unlimited queue (Neuts, 1981).
 *
 * Above a boundary b, which lies beyond all thresholds and servers, the moves do not depend on N.
 * So the chain is a quasi-birth–death process, with blocks A₀ (arrivals), A₁ (within one N) and A₂
 * (departures), and the stationary probabilities of the phases at each N are
 *
 *     π(b + j) = π(b) · R^j,   R = A₀ · (−A₁ − A₀G)⁻¹.
 *
 * G(i, k) is the probability that N, starting in phase i, first falls by one in phase k. It is the
 * least solution of A₂ + A₁G + A₀G² = 0 (Latouche and Ramaswami, 1999).
 *
 * Phases are numbered as by hw_rules_phase_of(). A vector is a row, with one entry for each. */

#pragma once

#include "model/hw-rules.h"
#include "numeric/hw-wide.h"

typedef struct HwMatrixGeometric HwMatrixGeometric;

/* b, for a @model without a capacity. */
int hw_matrix_geometric_boundary (const HwModel *model);

/* NULL if there are too many phases, or if the tail is too long to keep nine digits. */
HwMatrixGeometric *hw_matrix_geometric_new (const HwRules *rules);
void hw_matrix_geometric_free (HwMatrixGeometric *self);

int hw_matrix_geometric_n_phases (const HwMatrixGeometric *self);

/* G(@from, @to) */
HwWide hw_matrix_geometric_g (const HwMatrixGeometric *self, int from, int to);

/* Multiplies @vector by R^@power. */
void hw_matrix_geometric_advance (const HwMatrixGeometric *self, HwWide *vector, int power);

/* Multiplies @vector by I + R + R² + … = (I − R)⁻¹. */
void hw_matrix_geometric_sum (const HwMatrixGeometric *self, HwWide *vector);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwMatrixGeometric, hw_matrix_geometric_free)

/* The queue: one server with 2 to 8 levels of speed, and thresholds between them. */

#pragma once

#include <glib.h>

#define HW_MAX_LEVELS 8
#define HW_MAX_UPPER 2000
#define HW_MAX_CAPACITY 10000
#define HW_MIN_LAMBDA 1e-9
#define HW_MAX_LAMBDA 1e9
#define HW_MIN_RHO 0.01
#define HW_MAX_RHO 100.0
#define HW_MAX_STABLE_RHO 0.9999

/* A model is known by its bytes, so that no parameter can be forgotten in its fingerprint. Hence it
 * may hold neither pointers nor padding. */
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wpadded"

/* Levels count from 0 (normal). An arrival that takes N above upper[m] moves the server from level
 * m to m + 1; a departure that takes N below lower[m] moves it back. */
typedef struct
{
  double lambda;
  double rho[HW_MAX_LEVELS];
  int upper[HW_MAX_LEVELS - 1];
  int lower[HW_MAX_LEVELS - 1];
  int n_levels;
  int capacity; /* 0: none */

  /* A level is held by its rate, if that is here, and else by its load: that one stays when λ
   * changes. It says how the model is edited, not what the queue does. See hw_model_set_rate(). */
  double held_rate[HW_MAX_LEVELS];
} HwModel;

#pragma GCC diagnostic pop

typedef enum
{
  HW_PART_LAMBDA,
  HW_PART_RHO,
  HW_PART_UPPER,
  HW_PART_LOWER,
  HW_PART_CAPACITY,
} HwPart;

/* Where a model breaks a rule. @index is into the part's array. */
typedef struct
{
  HwPart part;
  int index;
} HwFault;

/* Half of u, rounded up. */
int hw_default_lower (int upper);

/* Two levels, λ = 1 and no capacity. */
HwModel hw_model_simple (double rho_n, double rho_h, int upper, int lower);

/* Gives @level a speed, and holds it by that. These do not check the limits. */
void hw_model_set_load (HwModel *model, int level, double rho);
void hw_model_set_rate (HwModel *model, int level, double mu);

/* The loads of the levels that are held by their rate follow. */
void hw_model_set_lambda (HwModel *model, double lambda);

/* A queue like @model whose server always runs at @level: M/M/1 or M/M/1/K. */
HwModel hw_model_fixed_at (const HwModel *model, int level);

/* @fault is nullable. Everything else in the core takes only valid models. */
gboolean hw_model_validate (const HwModel *model, HwFault *fault, GError **error);

/* Whether they are the same queue, however their levels are held. */
gboolean hw_model_equal (const HwModel *a, const HwModel *b);

/* A text that is the same exactly for equal models. The caller frees it. */
char *hw_model_fingerprint (const HwModel *model);

/* "normal", "high", "3" … "8": what stands for a level in option names and keys. */
const char *hw_level_key (int level);

/* "n", "h", "3" … "8" */
const char *hw_level_subscript (int level);

/* Translated. */
const char *hw_level_name (int level);

static inline int
hw_model_top (const HwModel *model)
{
  g_assert (model->n_levels >= 2 && model->n_levels <= HW_MAX_LEVELS);
  return model->n_levels - 1;
}

static inline gboolean
hw_model_holds_rate (const HwModel *model, int level)
{
  return model->held_rate[level] > 0;
}

static inline double
hw_model_mu (const HwModel *model, int level)
{
  return hw_model_holds_rate (model, level) ? model->held_rate[level]
                                            : model->lambda / model->rho[level];
}

/* Whether N is unlimited at @level. */
static inline gboolean
hw_model_is_open (const HwModel *model, int level)
{
  return level == hw_model_top (model) && model->capacity == 0;
}

/* The least N at @level. */
static inline int
hw_model_floor (const HwModel *model, int level)
{
  return level == 0 ? 0 : model->lower[level - 1];
}

/* The greatest N at @level; at an open level, the N from which probabilities fall geometrically. */
static inline int
hw_model_ceiling (const HwModel *model, int level)
{
  if (level < hw_model_top (model))
    return model->upper[level];
  return model->capacity > 0 ? model->capacity : model->upper[level - 1] + 1;
}

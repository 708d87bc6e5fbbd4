#include "engine/hw-pricer.h"

#include "engine/hw-engine.h"
#include "solve/sojourn/hw-best-case.h"
#include "solve/stationary/hw-birth-death-renewal.h"
#include "solve/stationary/hw-renewal-reward.h"

/* What each of the two methods supports. */
#define PLAIN_PRICER_FEATURES HW_FEATURE_CAPACITY
#define GENERAL_PRICER_FEATURES                                                                    \
  (HW_FEATURE_CAPACITY | HW_FEATURE_SERVERS | HW_FEATURE_SERVICE_CV | HW_FEATURE_STARTUP           \
   | HW_FEATURE_STIFF)

/* It has one of them. */
struct HwPricer
{
  HwBirthDeathRenewal *plain;
  HwRenewal *general;
};

/* A pricer tries every pair of thresholds, even if the model that it is given has a fixed level. */
static gboolean
covers (HwFeatures features, const HwModel *model)
{
  const HwModel controlled = hw_policy_tightest (model);

  return hw_features_cover (features, &controlled);
}

gboolean
hw_pricer_supports (const HwModel *model)
{
  return covers (PLAIN_PRICER_FEATURES, model) || covers (GENERAL_PRICER_FEATURES, model);
}

HwPricer *
hw_pricer_new (const HwModel *model, int max_upper, HwJob *job, GError **error)
{
  HwPricer self = { NULL, NULL };

  g_assert (hw_pricer_supports (model));
  if (covers (PLAIN_PRICER_FEATURES, model))
    self.plain = hw_birth_death_renewal_new (model, max_upper);
  else if ((self.general = hw_renewal_new (model, max_upper, NULL, job, error)) == NULL)
    return NULL;
  return g_memdup2 (&self, sizeof self);
}

static double
best_chance (gconstpointer best_case, HwState state)
{
  return hw_best_case_chance (best_case, state);
}

HwPricer *
hw_pricer_new_bounding (const HwModel *model, int max_upper, HwPromise promise, HwJob *job,
                        GError **error)
{
  g_autoptr (HwBestCase) best_case = hw_best_case_new (model, promise, job, error);
  const HwPricer self = { NULL,
                          best_case == NULL
                              ? NULL
                              : hw_renewal_new (model, max_upper,
                                                &(HwStateReward){ best_chance, best_case,
                                                                  hw_best_case_last_n (best_case) },
                                                job, error) };

  return self.general != NULL ? g_memdup2 (&self, sizeof self) : NULL;
}

void
hw_pricer_free (HwPricer *self)
{
  g_clear_pointer (&self->plain, hw_birth_death_renewal_free);
  g_clear_pointer (&self->general, hw_renewal_free);
  g_free (self);
}

/* The general method shares its work among policies with the same l, which starts at 1; the plain
 * one among those with the same u, which has no line 0. */
void
hw_pricer_run (const HwPricer *self, int line, HwPolicyFunc func, gpointer data)
{
  if (self->general != NULL)
    hw_renewal_for_each (self->general, line + 1, func, data);
  else if (line > 0)
    hw_birth_death_renewal_for_each (self->plain, line, func, data);
}

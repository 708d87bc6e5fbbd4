#include "search/hw-policy-set.h"

#include "model/hw-policy.h"

#define N_RANKS (3 * HW_N_OCTAVES)

G_STATIC_ASSERT (HW_MAX_UPPER < 1 << HW_N_OCTAVES);

static HwPolicySet
outline (const HwSearch *search, const HwModel *model, int pair)
{
  const int last = hw_model_top (model) - 1;
  HwPolicySet self = { *model, pair, 1, hw_search_highest_upper (search), 1, HW_MAX_UPPER + 1 };

  if (pair > 0)
    {
      self.least_upper = model->policy.upper[pair - 1] + 1;
      self.least_lower = model->policy.lower[pair - 1] + 1;
      self.max_upper = MAX (self.max_upper, self.least_upper);
    }
  if (pair != HW_ALL_PAIRS && pair < last)
    {
      self.max_upper = MIN (self.max_upper, model->policy.upper[pair + 1] - 1);
      self.max_lower = model->policy.lower[pair + 1] - 1;
    }
  for (int m = 0; m <= last; m++)
    if (pair == HW_ALL_PAIRS || pair == m)
      self.model.policy.upper[m] = self.model.policy.lower[m] = 0;
  self.count = hw_policy_index (self.max_upper + 1, 1);
  return self;
}

/* Steps to the next policy, like an odometer whose last wheel is the last l. Each wheel stops where
 * it leaves room for those after it. */
static gboolean
turn_wheels (guint16 *wheels, int n_pairs, int max_upper, gboolean single)
{
  int i = 2 * n_pairs - 1;

  while (i >= 0
         && wheels[i] >= (i % 2 == 1 ? wheels[i - 1] + 1 : max_upper - (n_pairs - 1 - i / 2)))
    i--;
  if (i < 0)
    return FALSE;
  for (wheels[i++]++; i < 2 * n_pairs; i++)
    wheels[i] = (guint16) (1 + (single && i % 2 == 1 ? wheels[i - 1] : i > 1 ? wheels[i - 2] : 0));
  return TRUE;
}

static gboolean
list_policies (HwPolicySet *self, gboolean single)
{
  const int n_pairs = hw_model_top (&self->model);
  guint16 wheels[2 * HW_MAX_LEVELS] = { 0 };

  self->listed = g_array_new (FALSE, FALSE, 2 * (guint) n_pairs * sizeof (guint16));
  for (int i = 0; i < 2 * n_pairs; i++)
    wheels[i] = (guint16) (1 + i / 2 + (single && i % 2 == 1));
  do
    g_array_append_vals (self->listed, wheels, 1);
  while (self->listed->len <= HW_MAX_LISTED
         && turn_wheels (wheels, n_pairs, self->max_upper, single));
  self->count = self->listed->len;
  return self->count <= HW_MAX_LISTED;
}

HwPolicySet *
hw_policy_set_new (const HwSearch *search, const HwModel *model, int pair)
{
  HwPolicySet *self = g_new (HwPolicySet, 1);

  *self = outline (search, model, pair);
  if (pair == HW_ALL_PAIRS && !list_policies (self, search->single_threshold))
    g_clear_pointer (&self, hw_policy_set_free);
  return self;
}

void
hw_policy_set_free (HwPolicySet *self)
{
  g_clear_pointer (&self->listed, g_array_unref);
  g_free (self);
}

char *
hw_policy_set_key (const HwSearch *search, const HwModel *model, int pair)
{
  const HwPolicySet set = outline (search, model, pair);
  g_autofree char *fingerprint = hw_model_fingerprint (&set.model);

  return g_strdup_printf ("%d %d %d %s", pair, set.max_upper,
                          pair == HW_ALL_PAIRS && search->single_threshold, fingerprint);
}

static const guint16 *
wheels_at (const HwPolicySet *self, gsize index)
{
  return (const guint16 *) (gconstpointer) self->listed->data
         + 2 * index * (gsize) hw_model_top (&self->model);
}

HwModel
hw_policy_set_at (const HwPolicySet *self, gsize index)
{
  if (self->pair != HW_ALL_PAIRS)
    return hw_policy_at (&self->model, self->pair, index);

  const guint16 *wheels = wheels_at (self, index);
  HwModel policy = self->model;

  for (int m = 0; m < hw_model_top (&policy); m++)
    {
      policy.policy.upper[m] = *wheels++;
      policy.policy.lower[m] = *wheels++;
    }
  return policy;
}

gsize
hw_policy_set_coarse (const HwPolicySet *self, int upper, int lower, int stride)
{
  return hw_policy_index (MAX (self->least_upper, upper & -stride),
                          MAX (self->least_lower, ((lower - 1) & -stride) + 1));
}

/* @bits is a multiple of the greatest stride at which the policy stands for itself. */
static HwTurn
make_turn (gsize index, int upper, gsize bits)
{
  const int octave = hw_octave_of (upper);

  return (HwTurn){ (guint32) index, (guint16) upper,
                   (guint16) (octave - g_bit_nth_lsf (bits | 1U << octave, -1)) };
}

static GArray *
list_turns (const HwPolicySet *self)
{
  GArray *turns = g_array_sized_new (FALSE, FALSE, sizeof (HwTurn), (guint) self->count);
  HwTurn *turn = (HwTurn *) (gpointer) g_array_set_size (turns, (guint) self->count)->data;
  guint count = 0;

  for (; self->pair == HW_ALL_PAIRS && count < self->count; count++)
    turn[count] = make_turn (count, wheels_at (self, count)[2 * hw_model_top (&self->model) - 2],
                             count > 0 ? 1U << g_bit_nth_lsf (count, -1) / 2 : 0);
  for (int upper = self->least_upper; self->pair != HW_ALL_PAIRS && upper <= self->max_upper;
       upper++)
    for (int lower = self->least_lower; hw_policy_set_has (self, upper, lower); lower++)
      turn[count++] = make_turn (hw_policy_index (upper, lower), upper,
                                 (gsize) ((upper > self->least_upper ? upper : 0)
                                          | (lower > self->least_lower ? lower - 1 : 0)));
  return g_array_set_size (turns, count);
}

/* The first stage of every octave leads, since it tells how long the rest will take. */
static int
rank_of (HwTurn turn)
{
  return turn.stage == 0 ? 0 : 2 * turn.stage + hw_octave_of (turn.upper);
}

GArray *
hw_policy_set_order (const HwPolicySet *self)
{
  g_autoptr (GArray) turns = list_turns (self);
  GArray *order = g_array_sized_new (FALSE, FALSE, sizeof (HwTurn), turns->len);
  guint starts[N_RANKS + 1] = { 0 };

  g_array_set_size (order, turns->len);
  for (guint i = 0; i < turns->len; i++)
    starts[rank_of (g_array_index (turns, HwTurn, i)) + 1]++;
  for (int rank = 1; rank <= N_RANKS; rank++)
    starts[rank] += starts[rank - 1];
  for (guint i = 0; i < turns->len; i++)
    g_array_index (order, HwTurn, starts[rank_of (g_array_index (turns, HwTurn, i))]++) =
        g_array_index (turns, HwTurn, i);
  return order;
}

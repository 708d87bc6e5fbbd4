/* Builds the chain of hw-ctmc.h. A breadth-first search finds the states that can be reached. They
 * are then sorted by N, which makes the generator banded, and their moves are listed. A state is
 * known only by its bytes, so a new member of HwState needs no change here. */

#include "solve/direct/hw-ctmc.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"

#define MAX_STATES 1000000 /* about 200 MB, and a second to find */

/* What a move means for the time that is measured. */
typedef enum
{
  GOES_ON,
  ENDS,
  IS_CENSORED,
  CANNOT_HAPPEN,
} Outcome;

typedef struct
{
  HwCtmcState data; /* first, so that a node is its own key */
  int index;
} Node;

typedef struct
{
  const HwRules *rules;
  HwCtmcTime time;
  GPtrArray *nodes;
  GHashTable *known;  /* the same nodes, by state */
  HwWide atom, total; /* of the initial weights */
} Search;

gboolean
hw_ctmc_too_large (GError **error)
{
  return hw_give_up (error, _ ("This model is too large to solve exactly."));
}

static Outcome
outcome_in (HwCtmcTime time, const HwRules *rules, HwTaggedState state)
{
  if (time.timing == HW_TIMING_STAY)
    return state.queue.active == time.level ? GOES_ON : ENDS;
  return time.timing == HW_TIMING_WAITING && hw_rules_is_in_service (rules, state) ? ENDS : GOES_ON;
}

static Outcome
outcome_of (HwCtmcTime time, const HwRules *rules, const HwTaggedMove *move)
{
  const gboolean is_tagged = time.timing == HW_TIMING_SOJOURN || time.timing == HW_TIMING_WAITING;

  if (is_tagged && time.request->is_alone && move->kind == HW_MOVE_ARRIVAL)
    return CANNOT_HAPPEN;
  if (is_tagged && move->to.position == 0)
    return move->kind == HW_MOVE_DEPARTURE ? ENDS : IS_CENSORED;
  return outcome_in (time, rules, move->to);
}

/* Bernstein's hash, with a multiplier that keeps N and the position apart. */
static guint
hash_state (gconstpointer state)
{
  const int *members = state;
  guint hash = 0;

  for (gsize i = 0; i < sizeof (HwTaggedState) / sizeof (int); i++)
    hash = 65599 * hash + (guint) members[i];
  return hash;
}

static gboolean
states_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (HwTaggedState)) == 0;
}

static int
compare_n (gconstpointer a, gconstpointer b)
{
  return (*(Node *const *) a)->data.state.queue.n - (*(Node *const *) b)->data.state.queue.n;
}

static Search
search_begin (const HwRules *rules, HwCtmcTime time)
{
  return (Search){ rules,
                   time,
                   g_ptr_array_new_with_free_func (g_free),
                   g_hash_table_new (hash_state, states_equal),
                   HW_WIDE_ZERO,
                   HW_WIDE_ZERO };
}

static void
search_clear (Search *search)
{
  g_hash_table_unref (search->known);
  g_ptr_array_unref (search->nodes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Search, search_clear)

/* Adds @state if it is new. */
static Node *
find_node (Search *search, HwTaggedState state)
{
  Node *node = g_hash_table_lookup (search->known, &state);

  if (node == NULL)
    {
      node = g_memdup2 (&(Node){ { state, HW_WIDE_ZERO } }, sizeof (Node));
      g_hash_table_add (search->known, node);
      g_ptr_array_add (search->nodes, node);
    }
  return node;
}

static void
add_start (Search *search, HwTaggedState state, HwWide weight)
{
  HwWide *sum = outcome_in (search->time, search->rules, state) == ENDS
                    ? &search->atom
                    : &find_node (search, state)->data.initial;

  *sum = hw_wide_add (*sum, weight);
  search->total = hw_wide_add (search->total, weight);
}

static gboolean
explore (Search *search, GError **error)
{
  for (guint i = 0; i < search->nodes->len; i++)
    {
      const Node *node = search->nodes->pdata[i];
      HwTaggedMove moves[HW_MAX_TAGGED_MOVES];
      const int n_moves = hw_rules_tagged_moves (search->rules, node->data.state, moves);

      if (i == MAX_STATES)
        return hw_ctmc_too_large (error);
      for (int k = 0; k < n_moves; k++)
        if (outcome_of (search->time, search->rules, &moves[k]) == GOES_ON)
          find_node (search, moves[k].to);
    }
  return TRUE;
}

static void
add_row (HwCtmc *self, Search *search, const Node *node)
{
  HwCtmcState *row = &self->states[node->index];
  HwTaggedMove moves[HW_MAX_TAGGED_MOVES];
  const int n_moves = hw_rules_tagged_moves (search->rules, node->data.state, moves);

  *row = (HwCtmcState){ node->data.state, hw_wide_div (node->data.initial, search->total) };
  for (const HwTaggedMove *move = moves; move < moves + n_moves; move++)
    {
      const Outcome outcome = outcome_of (search->time, search->rules, move);
      const int to = outcome == GOES_ON ? find_node (search, move->to)->index : node->index;

      row->exit += outcome == ENDS ? move->rate : 0;
      row->censored += outcome == IS_CENSORED ? move->rate : 0;
      row->arriving += move->kind == HW_MOVE_ARRIVAL ? move->rate : 0;
      row->lost += move->kind == HW_MOVE_LOSS ? move->rate : 0;
      row->abandoning += move->kind == HW_MOVE_ABANDONMENT ? move->rate : 0;
      if (to != node->index)
        g_array_append_vals (self->rates, &(HwCtmcRate){ node->index, to, move->rate, move->kind },
                             1);
      self->bandwidth = MAX (self->bandwidth, ABS (to - node->index));
    }
}

static HwCtmc *
build (Search *search, GError **error)
{
  if (!explore (search, error))
    return NULL;

  HwCtmc *self = g_new (HwCtmc, 1);

  *self = (HwCtmc){ (int) search->nodes->len, g_new (HwCtmcState, search->nodes->len),
                    g_array_new (FALSE, FALSE, sizeof (HwCtmcRate)),
                    .atom = hw_wide_ratio (search->atom, search->total) };
  g_ptr_array_sort (search->nodes, compare_n);
  for (int i = 0; i < self->n_states; i++)
    ((Node *) search->nodes->pdata[i])->index = i;
  for (int i = 0; i < self->n_states; i++)
    add_row (self, search, search->nodes->pdata[i]);
  return self;
}

HwCtmc *
hw_ctmc_new_queue (const HwRules *rules, HwState start, GError **error)
{
  g_auto (Search) search = search_begin (rules, (HwCtmcTime){ HW_TIMING_NONE });

  add_start (&search, (HwTaggedState){ start }, hw_wide (1));
  return build (&search, error);
}

static gboolean
begins (HwCtmcTime time, HwState from, const HwTaggedMove *move)
{
  if (time.timing == HW_TIMING_STAY)
    return from.active != time.level && move->to.queue.active == time.level;
  return move->kind == HW_MOVE_ARRIVAL
         && (!time.request->is_conditional || from.n == time.request->found);
}

/* α is in proportion to π(i) · q(i, j), over the moves that begin the time. That holds for any
 * arrival process; it does not take arrivals to see time averages. */
HwCtmc *
hw_ctmc_new_absorbing (const HwRules *rules, HwCtmcTime time, const HwCtmc *queue, const HwWide *pi,
                       GError **error)
{
  g_auto (Search) search = search_begin (rules, time);

  for (int i = 0; i < queue->n_states; i++)
    {
      HwTaggedMove moves[HW_MAX_TAGGED_MOVES];
      const int n_moves = hw_rules_tagged_moves (rules, queue->states[i].state, moves);

      for (const HwTaggedMove *move = moves; move < moves + n_moves; move++)
        if (begins (time, queue->states[i].state.queue, move))
          add_start (&search,
                     time.timing == HW_TIMING_STAY ? move->to : hw_rules_tag_last (move->to.queue),
                     hw_wide_times (pi[i], move->rate));
    }
  return build (&search, error);
}

void
hw_ctmc_free (HwCtmc *self)
{
  g_free (self->states);
  g_array_unref (self->rates);
  g_free (self);
}

int
hw_ctmc_first_at (const HwCtmc *self, int n)
{
  int low = 0, high = self->n_states;

  while (low < high)
    if (hw_ctmc_state (self, (low + high) / 2).n < n)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return low;
}

int
hw_ctmc_find (const HwCtmc *self, HwState state)
{
  for (int i = hw_ctmc_first_at (self, state.n);
       i < self->n_states && hw_ctmc_state (self, i).n == state.n; i++)
    if (states_equal (&self->states[i].state, &(HwTaggedState){ state }))
      return i;
  return -1;
}

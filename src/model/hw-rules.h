/* The model as a continuous-time Markov chain: its states, and the moves out of each. These are the
 * rows of its generator, and of the generator of a tagged customer.
 *
 * The thresholds move the requested level. The servers work at the active one, which follows
 * downwards at once, and upwards through one start-up for each level. Work, start-ups and the gaps
 * between arrivals are phase-type (hw-phases.h), and patience is exponential.
 *
 * Under a target the state also has the number of servers, and its level only tells whether that is
 * above the least. Only the direct engine's steady state allows for that.
 *
 * The direct engine has no other picture of the model, so whatever is added here is solved exactly.
 * The simulator does not use these rules, so that it stays an independent check of them. */

#pragma once

#include "model/hw-model.h"
#include "model/hw-phases.h"

/* What the moves describe. A constant time has no phases, and a state has the phase of only one
 * server, and of nobody's patience. */
#define HW_RULES_FEATURES                                                                          \
  (HW_PLAIN_FEATURES | HW_FEATURE_SERVERS | HW_FEATURE_SERVICE_CV | HW_FEATURE_STARTUP             \
   | HW_FEATURE_PATIENCE | HW_FEATURE_BURSTS | HW_FEATURE_ARRIVAL_CV | HW_FEATURE_NO_SERVERS       \
   | HW_FEATURE_ZERO_THRESHOLD | HW_FEATURE_STIFF)

/* A new time begins in either of two phases. An arrival can begin three times, and the end of a
 * service or a start-up one each. Then there are giving up, and the two ends of a burst. */
#define HW_MAX_MOVES (8 + 2 + 2 + 1 + 1)

/* Who leaves can be ahead of the tagged customer, that customer, or behind. */
#define HW_MAX_TAGGED_MOVES (3 * HW_MAX_MOVES)

/* States are compared by their bytes, so all members are int, and 0 where they mean nothing. */
typedef struct
{
  int n;
  int requested, active;
  int startup_phase; /* 0 if the two are the same */
  int work_phase;    /* of the one server; 0 if it is idle */
  int arrival_phase; /* that of the gap; or 1 in a burst */
  int servers;       /* under a target */
} HwState;

typedef enum
{
  HW_MOVE_ARRIVAL,
  HW_MOVE_DEPARTURE,
  HW_MOVE_ABANDONMENT,
  HW_MOVE_GAP,   /* a phase of the gap between arrivals ends */
  HW_MOVE_INNER, /* any other does, and nobody comes or goes */
  HW_MOVE_LOSS,  /* an arrival at a full room */
} HwMoveKind;

typedef struct
{
  HwMoveKind kind;
  HwState to;
  double rate; /* in units of hw_model_pace(), which is mostly λ */
} HwMove;

typedef struct
{
  HwModel model;
  HwPhases work, startup, gap;
  gboolean has_target;
} HwRules;

/* @model has only HW_RULES_FEATURES, or no arrivals. Its moves then have them at its pace all the
 * same, for a traffic factor of 0 to take away. */
HwRules hw_rules (const HwModel *model);

HwState hw_rules_empty_state (const HwRules *rules);

/* A state with the least N to which the queue keeps coming back. That is the empty one, unless the
 * last few customers are always left without a server. */
HwState hw_rules_lowest_state (const HwRules *rules);

/* Whether the rate of such a move is in proportion to the traffic. */
static inline gboolean
hw_move_is_traffic (HwMoveKind kind)
{
  return kind == HW_MOVE_ARRIVAL || kind == HW_MOVE_LOSS || kind == HW_MOVE_GAP;
}

/* The customers in service. */
int hw_rules_count_busy (const HwRules *rules, HwState state);

/* Fills @moves, and returns their number. Losses are left out. */
int hw_rules_moves (const HwRules *rules, HwState from, HwMove *moves);

/* The two halves of that: the moves as if there were neither thresholds nor a capacity; and what
 * the thresholds then make of a state. */
int hw_rules_free_moves (const HwRules *rules, HwState from, HwMove *moves);
int hw_rules_follow (const HwRules *rules, HwMove move, HwMove *moves);

/* The states just after @backlog customers have come to an empty queue, within any capacity. The
 * rate of each move is its probability. A gap has just begun, and it is a burst with its usual
 * share. Fills @moves, and returns their number. */
int hw_rules_backlog (const HwRules *rules, int backlog, HwMove *moves);

/* The queue, with one customer singled out. Position 1 is that of whoever came first. */
typedef struct
{
  HwState queue;
  int position; /* 0 if nobody is tagged, or that customer has left */
} HwTaggedState;

typedef struct
{
  HwMoveKind kind;
  HwTaggedState to;
  double rate; /* in units of hw_model_pace(), which is mostly λ */
} HwTaggedMove;

/* Tags the customer whose arrival has led to @state. */
HwTaggedState hw_rules_tag_last (HwState state);

gboolean hw_rules_is_in_service (const HwRules *rules, HwTaggedState state);

/* How many of those who could leave by a move are ahead of a @position, at it, and behind it. Each
 * is as likely to be the one. */
typedef struct
{
  int ahead, own, behind;
} HwLeavers;

/* @kind is that of a departure or an abandonment. */
static inline HwLeavers
hw_leavers (HwMoveKind kind, int n, int busy, int position)
{
  const int first = kind == HW_MOVE_DEPARTURE ? 1 : busy + 1;
  const int all = kind == HW_MOVE_DEPARTURE ? busy : n - busy;
  const int ahead = CLAMP (position - first, 0, all),
            own = position >= first && position < first + all;

  return (HwLeavers){ ahead, own, all - ahead - own };
}

/* The moves of the queue, losses included, each split by what it does to the position. The tagged
 * customer has been served if a departure takes the position to 0, and has not if another kind of
 * move does. Fills @moves, and returns their number. */
int hw_rules_tagged_moves (const HwRules *rules, HwTaggedState from, HwTaggedMove *moves);

/* With Poisson arrivals, the states with one N and one requested level are numbered from 0. Inner
 * moves go upwards. */
static inline int
hw_rules_count_phases (const HwRules *rules, int requested)
{
  return (requested * rules->startup.count + 1) * rules->work.count;
}

static inline int
hw_rules_phase_of (const HwRules *rules, HwState state)
{
  return (state.active * rules->startup.count + state.startup_phase) * rules->work.count
         + state.work_phase;
}

HwState hw_rules_state_at (const HwRules *rules, int n, int requested, int phase);

(** Beyond the paper: every ratio for closed intervals carries over to half-open ones.

    A share of E[OPT] stays as it is. A share of OPT* is multiplied by [half_open_factor] where OPT*
    grows. Arrivals follow any distribution F with the quantiles T; for uniform arrivals both are
    the identity. HalfOpenModel.v has the words. *)
From Tempsec Require Import Model PackingModel OptionsModel HalfOpenModel.
From Tempsec Require HalfOpenValue.
Local Open Scope ring_scope.

Section HalfOpen.
Variables (n : nat) (item : 'I_n -> Contract) (gamma ratio : rational) (T F : rational -> rational).
Hypothesis quantiles : is_quantile T F.
Notation OPT := (expected_optimum_under item T).

Section Slots.
Variable B : nat.
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Notation closed := (slots_under F gamma B).

Theorem algorithm_1_keeps_its_shares_if_half_open : valid item (identical_item gamma) ->
  let earned setting := expected_value_under item T (scale_identical^~ setting) in
  (competitive item ratio (identical_relaxation gamma B) (earned closed) ->
   competitive item (ratio * half_open_factor gamma) (half_open_identical_relaxation gamma B)
     (earned (half_open closed))) /\
  (competitive_against (OPT closed) ratio (earned closed) ->
   competitive_against (OPT (half_open closed)) ratio (earned (half_open closed))).
Proof. exact: HalfOpenValue.identical_items_keep_their_shares. Qed.

Theorem algorithm_3_keeps_its_shares_if_half_open alpha : valid item (lengths_item gamma) ->
  let earned setting :=
    expected_value_under item T (fun arrivals => scale_lengths arrivals setting alpha) in
  (competitive item ratio (lengths_relaxation item gamma B) (earned closed) ->
   competitive item ratio (lengths_relaxation item gamma B) (earned (half_open closed))) /\
  (competitive_against (OPT closed) ratio (earned closed) ->
   competitive_against (OPT (half_open closed)) ratio (earned (half_open closed))).
Proof. exact: HalfOpenValue.lengths_keep_their_shares. Qed.
End Slots.

Section Packing.
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Variable epsilon : rational.
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem item gamma capacities budgets B d.
Notation closed := (resources_under F gamma capacities budgets).
Notation algorithm setting := (fun arrivals => scale_packing arrivals setting epsilon solve).
Notation half_open_relaxation := (half_open_packing_relaxation item gamma capacities budgets).

Theorem algorithm_2_keeps_its_shares_if_half_open :
  let earned setting := expected_value_with_coins_under item T (algorithm setting) in
  (competitive_with_coins item ratio (relaxation_with_budgets item gamma capacities budgets)
     (earned closed) ->
   competitive_with_coins item (ratio * half_open_factor gamma) half_open_relaxation
     (earned (half_open closed))) /\
  (1 <= B -> competitive_with_coins_against (OPT closed) ratio (earned closed) ->
   competitive_with_coins_against (OPT (half_open closed)) ratio (earned (half_open closed))).
Proof. exact: HalfOpenValue.packing_keeps_its_shares problem quantiles _. Qed.

(** Here [item] lists the options, and each belongs to its [owner]. *)
Theorem options_keep_their_shares_if_half_open owners (owner : 'I_n -> 'I_owners) :
  let earned setting := expected_value_with_options item owner T (algorithm setting) in
  competitive_with_coins item ratio (relaxation_with_options item owner gamma capacities budgets)
    (earned closed) ->
  competitive_with_coins item (ratio * half_open_factor gamma)
    (fun x => half_open_relaxation x /\ one_each owner x) (earned (half_open closed)).
Proof. exact: (HalfOpenValue.options_keep_their_ratio problem quantiles). Qed.
End Packing.
End HalfOpen.

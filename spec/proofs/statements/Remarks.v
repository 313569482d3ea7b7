(** Two things that the paper says in passing. *)
From Tempsec Require Import Model PackingModel OptionsModel.
From Tempsec Require Comparisons OptimumWithOptions.
Local Open Scope ring_scope.

(** * Algorithm 1 only compares values

    If [f] keeps their order, it changes nothing but the values in any state of the run. The
    [setting] may have every extension. *)

Theorem algorithm_1_only_compares_values (f : rational -> rational) setting arrivals :
  (forall x y, x < y -> f x < f y) ->
  let change c := Contract.make (Contract.id c) (f (Contract.value c)) (Contract.arrival c)
    (Contract.duration c) (Contract.tiebreak c) (Contract.demand c) (Contract.option c) in
  scale_identical (map change arrivals) setting =
  [seq State.make (map change (State.tentative state)) (map change (State.schedule state))
  | state <- scale_identical arrivals setting].
Proof. exact: Comparisons.algorithm_1_only_compares_values. Qed.

(** * With options, OPT is at most OPT*

    So each ratio for options in PackingRatios.v holds against E[OPT] too. *)

Section Options.
Variables (n m : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n) (gamma : rational).
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Variables T F : rational -> rational.
Hypothesis problem : packing_problem offer gamma capacities budgets B d.
Hypothesis quantiles : is_quantile T F.
Notation setting := (resources_under F gamma capacities budgets).
Notation relaxation := (relaxation_with_options offer owner gamma capacities budgets).

Theorem optimum_is_at_most_the_relaxation_with_options N (ticks : {ffun 'I_n -> 'I_N}) taken :
  let came := offered offer owner T ticks in is_choice owner setting came taken ->
  relaxation (indicator taken) /\
  worth offer (indicator taken) = total_value [seq came c | c in taken].
Proof. exact: (OptimumWithOptions.choices_are_relaxed problem quantiles). Qed.

Theorem ratios_with_options_hold_against_OPT ratio earned :
  competitive_with_coins offer ratio relaxation earned ->
  competitive_with_coins_against (expected_optimum_with_options offer owner T setting) ratio earned.
Proof. exact: (OptimumWithOptions.options_are_competitive_against_optimum problem quantiles). Qed.
End Options.

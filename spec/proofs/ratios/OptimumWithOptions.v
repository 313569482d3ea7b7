(** OPT is at most OPT* with options. Taken as items that come at their owners' ticks, the options
    of a feasible choice solve the relaxation without options, and no item has two of them. *)
From Tempsec Require Import Model Expectation Benchmarks Optimum.
From Tempsec Require Import PackingModel OptionsModel PackingLimits.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Options.
Variables (n m : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n) (gamma : rational).
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Variables T F : rational -> rational.
Hypothesis problem : packing_problem offer gamma capacities budgets B d.
Hypothesis quantiles : is_quantile T F.
Notation setting := (resources_under F gamma capacities budgets).
Notation relaxation := (relaxation_with_options offer owner gamma capacities budgets).

Lemma choices_are_relaxed N (ticks : {ffun 'I_n -> 'I_N}) taken :
  is_choice owner setting (offered offer owner T ticks) taken ->
  relaxation (indicator taken) /\
  worth offer (indicator taken) = total_value [seq offered offer owner T ticks c | c in taken].
Proof.
case/andP=> /forallP once fits; split;
  last by rewrite /worth sum_indicator big_image value_of_choice.
split=> [|j]; first exact: (budgets_relax problem quantiles fits).
have := once j; rewrite -(lern1 rational_numDomainType) -sum1dep_card natr_sum.
by rewrite big_mkcondl.
Qed.

Lemma options_are_competitive_against_optimum ratio earned :
  competitive_with_coins offer ratio relaxation earned ->
  competitive_with_coins_against (expected_optimum_with_options offer owner T setting) ratio earned.
Proof.
move=> earns loss /earns[N0 fine]; exists N0.+1 => N M /[dup] large /ltnW N_ge /ltnW M_ge.
have bounded (ticks : {ffun 'I_n -> 'I_N}) taken :
    is_choice owner setting (offered offer owner T ticks) taken ->
    (ratio - loss) * total_value [seq offered offer owner T ticks c | c in taken] <= earned N M.
  by case/choices_are_relaxed=> relaxed <-; apply: fine.
rewrite -expectationMl -[leRHS](@expectation_const [finType of {ffun 'I_n -> 'I_N}]); last first.
  by rewrite draws_gt0 // card_ord (leq_ltn_trans _ large).
apply: ler_expectation => ticks; elim/big_ind: _ => [| a b |];
  [| by case: (lerP a b) | exact: bounded].
have := bounded ticks set0; rewrite /is_choice /image_mem enum_set0 /total_value big_nil; apply.
by rewrite andbT; apply/forallP => j; rewrite -sum1dep_card big_pred0 // => c; rewrite inE.
Qed.
End Options.

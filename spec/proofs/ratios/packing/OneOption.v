(** An item without options is an item that owns one option: itself. *)
From Tempsec Require Import Model Expectation Order PackingModel OptionsModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section OneOption.
Variables (n : nat) (item : 'I_n -> Contract).

Lemma offered_alone T N (ticks : {ffun 'I_n -> 'I_N}) j :
  offered item id T ticks j = arrived_under item T ticks j.
Proof. by rewrite /offered !arrivedE ffunE. Qed.

Lemma request_alone T N M (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}) :
  request_with_options item id T ticks coins =1 request_under item T ticks coins.
Proof.
move=> j; rewrite /request_with_options (filter_pred1_uniq (enum_uniq _)) ?mem_enum //=.
by rewrite offered_alone /request_under [in Contract.arrival _]arrivedE.
Qed.

Lemma expected_value_alone T algorithm N M :
  expected_value_with_options item id T algorithm N M =
  expected_value_with_coins_under item T algorithm N M.
Proof. by do 2!apply: eq_expectation => ?; rewrite (eq_map (request_alone _ _ _)). Qed.

Lemma one_each_alone (x : 'I_n -> rational) : shares x -> one_each id x.
Proof. by move=> x_shares j; rewrite big_pred1_eq; case/andP: (x_shares j). Qed.

Lemma relaxation_alone gamma capacities budgets x :
  relaxation_with_budgets item gamma capacities budgets x ->
  relaxation_with_options item id gamma capacities budgets x.
Proof. by move=> relaxed; split=> //; apply: one_each_alone relaxed.1. Qed.

Lemma exact_solver_alone names solve :
  exact_solver item names solve -> exact_solver_with_options item id names solve.
Proof.
case=> answer answers; exists answer => sizes /answers/[apply] -[best same].
split=> [seen | T N M ticks coins listed j]; last first.
  by rewrite (eq_map (request_alone _ _ _)) offered_alone; apply: same.
have [[fits outside] highest] := best seen; split=> [|y [? _ ?]]; last exact: highest.
by split=> //; apply: one_each_alone fits.1.
Qed.

Lemma competitive_alone ratio gamma capacities budgets T algorithm :
  competitive_with_coins item ratio (relaxation_with_options item id gamma capacities budgets)
    (expected_value_with_options item id T algorithm) ->
  competitive_with_coins item ratio (relaxation_with_budgets item gamma capacities budgets)
    (expected_value_with_coins_under item T algorithm).
Proof.
move=> earns loss /earns[N0 fine]; exists N0 => N M x N_ge M_ge /relaxation_alone.
by rewrite -expected_value_alone; apply: fine.
Qed.
End OneOption.

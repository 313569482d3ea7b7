(** From a ratio against a relaxation to one against E[OPT]. In each outcome, the best feasible
    choice of items solves the relaxation, and is worth as much there. *)
From Tempsec Require Import Model Expectation Feasibility Benchmarks Order.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Optimum.
Variables (n : nat) (setting : Setting) (came : 'I_n -> Contract).

Lemma optimumP : exists2 taken : {set 'I_n}, is_feasible [seq came j | j in taken] setting
  & optimum setting came = total_value [seq came j | j in taken].
Proof.
rewrite /optimum; elim/big_ind: _ => [| a b ? ? | taken fits]; last by exists taken.
  by exists set0; rewrite /image_mem enum_set0 // /total_value big_nil.
by case: lerP.
Qed.

Lemma le_optimum (taken : {set 'I_n}) : is_feasible [seq came j | j in taken] setting ->
  total_value [seq came j | j in taken] <= optimum setting came.
Proof.
rewrite /optimum => fits; elim: (index_enum _) (mem_index_enum taken) => // other rest IH.
rewrite big_cons => /predU1P[<- | /IH below]; first by rewrite fits le_maxr lexx.
by case: ifP; rewrite // le_maxr below orbT.
Qed.
End Optimum.

Section Relaxations.
Variables (n : nat) (item : 'I_n -> Contract) (T : rational -> rational).
Notation came := (arrived_under item T).

Lemma value_of_choice N (ticks : {ffun 'I_n -> 'I_N}) (taken : {set 'I_n}) :
  total_value [seq came ticks j | j in taken] = \sum_(j in taken) Contract.value (item j).
Proof. by rewrite /total_value big_image; apply: eq_bigr => j _; rewrite arrivedE. Qed.

Definition relaxes setting (relaxation : ('I_n -> rational) -> Prop) :=
  forall N (ticks : {ffun 'I_n -> 'I_N}) (taken : {set 'I_n}),
  is_feasible [seq came ticks j | j in taken] setting -> relaxation (indicator taken).

Lemma share_of_optimum setting relaxation ratio earned N : relaxes setting relaxation ->
  (0 < N)%N -> (forall x, relaxation x -> ratio * worth item x <= earned) ->
  ratio * expected_optimum_under item T setting N <= earned.
Proof.
move=> relaxed N_gt0 earns; rewrite -expectationMl.
rewrite -[leRHS](@expectation_const [finType of {ffun 'I_n -> 'I_N}]) ?draws_gt0 ?card_ord //.
apply: ler_expectation => ticks; have [taken /relaxed/earns + ->] := optimumP setting (came ticks).
by rewrite /worth sum_indicator big_image value_of_choice.
Qed.

Lemma competitive_against_optimum setting relaxation ratio earned : relaxes setting relaxation ->
  competitive item ratio relaxation earned ->
  competitive_against (expected_optimum_under item T setting) ratio earned.
Proof.
move=> relaxed earns loss /earns[N0 fine]; exists N0.+1 => N large.
by apply: (share_of_optimum relaxed) => [|x]; [case: N large | apply/fine/ltnW].
Qed.

Lemma feasible_choice setting N (ticks : {ffun 'I_n -> 'I_N}) (taken : {set 'I_n}) :
  no_negative_limit setting -> (forall j, no_negative_demand (item j)) ->
  is_feasible [seq came ticks j | j in taken] setting <->
  feasible setting [seq came ticks j | j in taken].
Proof.
move=> limits_ge0 demands; apply: is_feasible_iff_feasible => //.
by apply/allP => _ /mapP[j _ ->]; rewrite arrivedE; apply: demands.
Qed.

Lemma feasible_choice_of_slots F gamma B N (ticks : {ffun 'I_n -> 'I_N}) (taken : {set 'I_n}) :
  (forall j, lengths_item gamma (item j)) ->
  is_feasible [seq came ticks j | j in taken] (slots_under F gamma B) <->
  feasible (slots gamma B) [seq came ticks j | j in taken].
Proof.
move=> items; apply: feasible_choice => [|j]; first by rewrite /no_negative_limit /= ler0n.
by rewrite /no_negative_demand; case/and3P: (items j) => _ _ /eqP->.
Qed.

Variables (F : rational -> rational) (gamma : rational).
Hypotheses (quantiles : is_quantile T F) (gamma_gt0 : 0 < gamma).

Lemma arrived_on_time N (ticks : {ffun 'I_n -> 'I_N}) j : is_on_time (came ticks j).
Proof. by rewrite arrivedE; apply/(quantile_on_time quantiles)/time_in_unit. Qed.

Lemma identical_relaxes B : valid item (identical_item gamma) ->
  relaxes (slots_under F gamma B) (identical_relaxation gamma B).
Proof.
move=> [_ items] N ticks taken /feasible_choice_of_slots fits.
apply: (identical_is_relaxed gamma_gt0 (arrived_on_time ticks)) (fits _) => j.
  by rewrite arrivedE; apply: items.
by case/andP: (items j).
Qed.

Lemma lengths_relaxes B : valid item (lengths_item gamma) ->
  relaxes (slots_under F gamma B) (lengths_relaxation item gamma B).
Proof.
move=> [_ items] N ticks taken /(feasible_choice_of_slots _ _ _ _ items).
case/(lengths_is_relaxed gamma_gt0 (arrived_on_time ticks)) => [j | unit short].
  by rewrite arrivedE; apply: items.
by split=> //; move: short; under eq_bigr do rewrite arrivedE.
Qed.
End Relaxations.

(** Closed and half-open intervals differ only if one item ends just as another comes. On a fine
    grid that is rare, so neither a run nor OPT changes much on average. *)
From Tempsec Require Import Model Expectation Feasibility Runs Order Optimum.
From Tempsec Require Import OptionsModel HalfOpenModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Touching.
Variables (n m N : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n).
Variables (T F : rational -> rational) (setting : Setting).
Hypotheses (quantiles : is_quantile T F) (N_gt0 : (0 < N)%N).
Hypothesis durations : forall c, 0 < Contract.duration (offer c).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Notation came := (offered offer owner T).
Implicit Type ticks : Ticks.

Let touch ticks a b :=
  T (time (ticks (owner b))) == T (time (ticks (owner a))) + Contract.duration (offer a).
Definition touching ticks := (\sum_a \sum_b touch ticks a b)%N.

Let ticks_gt0 : (0 < #|'I_N|)%N. Proof. by rewrite card_ord. Qed.

Lemma chance_of_instant t : \E_(x : 'I_N) (T (time x) == t)%:R <= N%:R^-1.
Proof.
pose there (x : 'I_N) := T (time x) == t.
rewrite -[N in leRHS]card_ord -(chance_of (odflt (Ordinal N_gt0) (pick there))).
apply: ler_expectation => x; rewrite ler_nat; case: eqP => // at_t; rewrite lt0b.
case: pickP => [y /eqP | /(_ x)/eqP //]; rewrite -at_t => /(congr1 F).
rewrite !(quantile_inverts quantiles) ?time_in_unit // => /mulIf.
by rewrite invr_eq0 pnatr_eq0 -lt0n => /(_ N_gt0)/eqP; rewrite eqr_nat eq_sym.
Qed.

Lemma touching_is_rare : \E_(ticks : Ticks) (touching ticks)%:R <= m%:R ^+ 2 / N%:R.
Proof.
rewrite expr2 -mulrA !mulr_natl -[m in leRHS]card_ord -!sumr_const.
under eq_expectation do rewrite natr_sum.
rewrite expectation_sum; apply: ler_sum => a _; under eq_expectation do rewrite natr_sum.
rewrite expectation_sum; apply: ler_sum => b _; rewrite (expectation_redraw ticks_gt0 (owner b)).
rewrite -[leRHS](@expectation_const [finType of Ticks]) ?draws_gt0 //.
apply: ler_expectation => ticks.
apply: le_trans (chance_of_instant (T (time (ticks (owner a))) + Contract.duration (offer a))).
apply: ler_expectation => x; rewrite /touch redraw_same ffunE; case: (owner a == _) => //.
by rewrite lt_eqF ?ler0n // ltr_addl.
Qed.

Lemma mean_without_touching (f g : Ticks -> rational) most : 0 <= most ->
  (forall ticks, f ticks - g ticks <= most) ->
  (forall ticks, touching ticks = 0%N -> f ticks = g ticks) ->
  expectation f <= expectation g + m%:R ^+ 2 / N%:R * most.
Proof.
move=> most_ge0 near same; apply: le_trans
  (ler_add (lexx _) (ler_wpmul2r most_ge0 touching_is_rare)).
rewrite -expectationMr -expectationD; apply: ler_expectation => ticks.
case: touching (same ticks) => [-> // | k _]; first lra.
by have := near ticks; have := mulr_ge0 (ler0n _ k) most_ge0; rewrite mulrSr; lra.
Qed.

Lemma feasible_without_touching ticks schedule : touching ticks = 0%N ->
  {subset schedule <= codom (came ticks)} ->
  is_feasible schedule (half_open setting) = is_feasible schedule setting.
Proof.
move=> /eqP; rewrite sum_nat_eq0 !is_feasibleE => /forallP apart offered_only.
apply: eq_in_all => _ /offered_only/codomP[b ->]; apply: eq_all => limit; congr (_ <= _).
rewrite big_seq_cond [RHS]big_seq_cond; apply: eq_bigl => c; apply: andb_id2l.
case/offered_only/codomP=> a ->; have := apart a; rewrite /= sum_nat_eq0 => /forallP/(_ b).
rewrite /is_held /offered !arrivedE /= !ffunE eqb0 /touch lt_neqAle => ->.
by rewrite if_same.
Qed.

Hypothesis value_ge0 : forall c, 0 <= Contract.value (offer c).
Let total := \sum_c Contract.value (offer c).
Let total_ge0 : 0 <= total. Proof. exact: sumr_ge0. Qed.

Variables (Arrival : Type) (arrival : Ticks -> 'I_n -> Arrival).
Variables tentative proposed : seq Arrival -> Arrival -> seq Contract.
Hypothesis proposes : forall ticks earlier j, proposed earlier (arrival ticks j) = [::] \/
  exists c, proposed earlier (arrival ticks j) = [:: came ticks c].

Lemma schedule_is_offered any run ticks listed : proceeds any run tentative proposed ->
  let schedule := schedule_of (run (map (arrival ticks) listed)) in
  {subset schedule <= codom (came ticks)} /\ 0 <= total_value schedule <= (size listed)%:R * total.
Proof.
case=> start step; rewrite /total_value;
  elim/last_ind: listed => [|listed j [offered_only range]] /=.
  by rewrite start big_nil mul0r lexx.
rewrite map_rcons step schedule_of_rcons size_rcons mulrSr /= /add_if_feasible.
have [-> | [c ->]] := proposes ticks (map (arrival ticks) listed) j; rewrite ?cats0;
  case: ifP => _; try by split=> //; lra.
split=> [d|]; first by rewrite mem_cat inE => /orP[/offered_only // | /eqP->]; apply: codom_f.
have : Contract.value (offer c) <= total by rewrite /total (bigD1 c) //= ler_addl sumr_ge0.
by have := value_ge0 c; rewrite big_cat big_seq1 /offered arrivedE /=; lra.
Qed.

Let value_of (run : seq Arrival -> seq State) ticks :=
  total_value (schedule_of (run (map (arrival ticks) (order ticks)))).

Lemma half_open_run_loses_little run run' :
  proceeds setting run tentative proposed -> proceeds (half_open setting) run' tentative proposed ->
  expectation (value_of run) <= expectation (value_of run') + m%:R ^+ 2 / N%:R * (n%:R * total).
Proof.
move=> steps steps'; apply: mean_without_touching => [|ticks|ticks apart].
- by rewrite mulr_ge0 ?ler0n.
- have [_] := schedule_is_offered ticks (order ticks) steps.
  have [_] := schedule_is_offered ticks (order ticks) steps'.
  by rewrite size_sort size_enum_ord /value_of; lra.
congr total_value; elim/last_ind: (order ticks) => [|listed j IH];
  first by rewrite /= steps.1 steps'.1.
rewrite map_rcons steps.2 steps'.2 !schedule_of_rcons /= -IH /add_if_feasible.
rewrite (feasible_without_touching apart) // => c; rewrite mem_cat.
case/orP; first exact: (schedule_is_offered ticks listed steps).1.
by have [-> // | [o ->]] := proposes ticks (map (arrival ticks) listed) j; rewrite inE => /eqP->;
  apply: codom_f.
Qed.
End Touching.

(** How many of the K best items a best plan must take. With K items or more, it is at least the
    candidates among them, less all that the plan loses. Fewer items do no worse each: striking out
    a random item costs a plan only its share, and the other candidates stay candidates. *)
From Tempsec Require Import Model Expectation Admission LossSystem.
From Tempsec Require Import Shortfall Candidates.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section BestPlan.
Variables (N : nat) (holds : rel nat) (B K : nat) (rate : rational).
Hypotheses (N_gt0 : (0 < N)%N) (rate_gt0 : 0 < rate).
Notation Ticks n := {ffun 'I_n -> 'I_N}.
Let ticks_gt0 : (0 < #|'I_N|)%N. Proof. by rewrite card_ord. Qed.

(** Outcomes with a tie count for nothing. *)
Definition best_taken n (ticks : Ticks n) : rational := (injectiveb ticks)%:R *
  ((most_taken N holds B (offers rate ticks))%:R
   - (\sum_(j < n | K <= j) candidate rate ticks j)%N%:R).

Lemma ties_are_rare n : \E_(ticks : Ticks n) (~~ injectiveb ticks)%:R <= n%:R ^+ 2 / N%:R.
Proof.
apply: le_trans (_ : \E_(ticks : Ticks n) \sum_i \sum_(j | i != j) (ticks i == ticks j)%:R <= _).
  apply: ler_expectation => ticks; under eq_bigr do rewrite -natr_sum; rewrite -natr_sum ler_nat.
  case: injectivePn => // -[i [j differ tie]].
  by rewrite (bigD1 i) //= [X in (X + _)%N](bigD1 j) //= tie eqxx.
have -> : n%:R ^+ 2 / N%:R = \sum_(i < n) \sum_(j < n) N%:R^-1 :> rational.
  by rewrite !sumr_const card_ord -mulrnA -natrX mulr_natl mulnn.
rewrite expectation_sum; apply: ler_sum => i _; rewrite expectation_sum big_mkcond.
apply: ler_sum => j _; case: ifP => [differ | _]; last by rewrite invr_ge0 ler0n.
by rewrite chance_of_tie // card_ord.
Qed.

Lemma best_taken_ge n found lost : (K <= n)%N ->
  found <= \E_(ticks : Ticks n) (\sum_(j < n | j < K) candidate rate ticks j)%N%:R ->
  \E_(ticks : Ticks n) least_lost N holds B (offers rate ticks) <= lost ->
  found - lost - K%:R * (n%:R ^+ 2 / N%:R) <= \E_(ticks : Ticks n) best_taken ticks.
Proof.
move=> many enough little; have tied := ler_wpmul2l (ler0n _ K) (ties_are_rare n).
have := ler_sub (ler_sub enough little) tied.
rewrite -expectationMl -!expectationB => /le_trans; apply.
apply: ler_expectation => ticks; rewrite /best_taken; case: injectiveP => [distinct | _] /=.
  rewrite /least_lost (sum_marks _ distinct xpredT).
  rewrite [X in _ - (X%:R - _)](bigID (fun j : 'I_n => j < K)%N) natrD /=.
  by under [X in _ + X%:R - _]eq_bigl do rewrite -leqNgt; lra.
have : (\sum_(j < n | j < K) candidate rate ticks j)%N%:R <= K%:R :> rational.
  rewrite ler_nat -[X in (_ <= X)%N]card_ord -sum1_card (big_ord_widen _ (fun=> 1%N) many).
  by apply: leq_sum => j _; apply: leq_b1.
by have := least_lost_ge0 N holds B (offers rate ticks); lra.
Qed.

Lemma best_taken_of_many n cells missed lost : (K <= n)%N -> rate <= K%:R -> rate < N%:R ->
  tossed (rate / N%:R) N (least_lost N holds B) <= lost -> misses_at_most cells rate missed ->
  rate * (1 - missed - cells%:R / N%:R) - lost - K%:R * (n%:R ^+ 2 / N%:R)
  <= \E_(ticks : Ticks n) best_taken ticks.
Proof.
move=> many rate_le fine little misses.
apply: best_taken_ge => //; first exact: best_are_candidates.
exact: le_trans (offers_le_tosses n N_gt0 rate_gt0 fine (@least_lost_rises N holds B)) little.
Qed.

Definition without n (j : 'I_n.+1) (ticks : Ticks n.+1) : Ticks n := [ffun i => ticks (lift j i)].

Lemma expectation_without n j (f : Ticks n -> rational) :
  \E_(ticks : Ticks n.+1) f (without j ticks) = expectation f.
Proof.
pose join (pair : 'I_N * Ticks n) : Ticks n.+1 := [ffun i => oapp pair.2 pair.1 (unlift j i)].
have joinK pair : without j (join pair) = pair.2 by apply/ffunP => i; rewrite !ffunE liftK.
rewrite -[RHS](expectation_const _ ticks_gt0) expectationMr /expectation pair_bigA.
rewrite (reindex join) /=.
  under eq_bigr do rewrite joinK.
  by rewrite !card_ffun !card_ord expnS natrM invfM mulrA.
exists (fun ticks : Ticks n.+1 => (ticks j, without j ticks)) => [[l rest] _ | ticks _].
  by rewrite joinK ffunE unlift_none.
by apply/ffunP => i; rewrite ffunE; case: unliftP => [k|] -> //=; rewrite ffunE.
Qed.

Lemma candidate_without n j (ticks : Ticks n.+1) i :
  candidate rate ticks (lift j i) -> candidate rate (without j ticks) i.
Proof.
rewrite /candidate /leads ffunE; apply: le_trans; rewrite ler_nat ltnS /seen.
rewrite big_mkcond [X in (_ <= X)%N]big_mkcond (bigD1_ord j) //=; apply: leq_trans (leq_addl _ _).
by apply: leq_sum => k _; rewrite ffunE !ltnNge leq_bump2.
Qed.

Lemma most_taken_without n (ticks : Ticks n.+1) :
  (n * most_taken N holds B (offers rate ticks)
   <= \sum_j most_taken N holds B (offers rate (without j ticks)))%N.
Proof.
have [plan room ->] := most_takenP N holds B (offers rate ticks).
apply: leq_trans (leq_sum _ (fun j _ => taken_le_most (offers rate (without j ticks)) room)).
rewrite exchange_big big_distrr leq_sum // => l _ /=; rewrite nth_mkseq //.
case: andP => [[-> /existsP[i /andP[at_l yes]]] | _]; last by rewrite muln0.
rewrite (bigD1 i) //= muln1 (eq_bigr (fun=> 1%N)) ?sum1_card ?cardC1 ?card_ord ?leq_addl // => j.
case/unlift_some=> k iE _; rewrite nth_mkseq //; apply/eqP; rewrite eqb1; apply/existsP; exists k.
by rewrite ffunE candidate_without -iE ?at_l.
Qed.

Lemma fewer_do_no_worse n : (n < K)%N ->
  n%:R * expectation (@best_taken n.+1) <= n.+1%:R * expectation (@best_taken n).
Proof.
move=> few; rewrite [X in _ <= X]mulr_natl -[X in _ <= _ *+ X]card_ord -sumr_const.
under eq_bigr => j _ do rewrite -(expectation_without j).
rewrite -expectation_sum -expectationMl; apply: ler_expectation => ticks.
have all_best m (some : Ticks m) : (m <= K)%N ->
    best_taken some = (injectiveb some * most_taken N holds B (offers rate some))%:R.
  by move=> m_le; rewrite /best_taken big_pred0 ?subr0 ?natrM // => -[j /= ?]; lia.
under eq_bigr do rewrite (all_best _ _ (ltnW few)); rewrite all_best // -natr_sum -natrM ler_nat.
case: injectiveP => [distinct | _]; last by rewrite muln0.
rewrite mul1n (leq_trans (most_taken_without _)) // leq_sum // => j _.
suff /injectiveP-> : injective (without j ticks) by rewrite mul1n.
by move=> a b; rewrite !ffunE => /distinct/lift_inj.
Qed.

Lemma best_taken_of_few n ratio : (n <= K)%N ->
  K%:R * ratio <= \E_(ticks : Ticks K) best_taken ticks ->
  n%:R * ratio <= \E_(ticks : Ticks n) best_taken ticks.
Proof.
move=> /subnK + full; move: (K - n)%N => missing.
elim: missing n => [|missing IH] n total; first by rewrite [n]total.
have /IH/(ler_wpmul2l (ler0n _ n)) more : (missing + n.+1 = K)%N by lia.
rewrite -(ler_pmul2l (ltr0Sn _ n)) mulrCA (le_trans more) // fewer_do_no_worse //; lia.
Qed.
End BestPlan.

(** Lay the items end to end, best first, and cut at some length. A prefix says how much of each
    item lies before the cut. Nothing here is random. *)
From Tempsec Require Import Model Rules Inequalities.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** [lra], for a goal with positive parts. *)
Ltac lra_positive :=
  repeat match goal with |- context [positive_part ?x] =>
    move: (positive_part x) (positive_partP x) => ? ?
  end; lra.

Section Prefixes.
Variables (n : nat) (merit : 'I_n -> rational) (better : rel 'I_n).
Hypothesis ranked : ranks_by merit better.
Implicit Types (length prefix : 'I_n -> rational) (top seen : pred 'I_n).

Definition ahead length j := \sum_(i | better i j) length i.

Definition part length cut j :=
  positive_part (cut - ahead length j) - positive_part (cut - (ahead length j + length j)).

Definition is_top top := forall i j, better i j -> top j -> top i.

Definition is_prefix length prefix :=
  (forall j, 0 <= prefix j <= length j) /\
  forall i j, better i j -> prefix i = length i \/ prefix j = 0.

Definition among seen length j := length j * (seen j)%:R.

Lemma among_ge0 seen length j : 0 <= length j -> 0 <= among seen length j.
Proof. by move=> ?; rewrite mulr_ge0 ?ler0n. Qed.

Lemma sum_among seen length : \sum_j among seen length j = \sum_(j | seen j) length j.
Proof. by rewrite [RHS]big_mkcond; apply: eq_bigr => j _; rewrite /among mulr_natr mulrb. Qed.

Lemma ahead_le_sum length top j : (forall i, 0 <= length i) -> top j ->
  (forall i, better i j -> top i) -> ahead length j + length j <= \sum_(i | top i) length i.
Proof.
move=> length_ge0 top_j has_ahead; rewrite (bigD1 j) //= addrC ler_add2l.
rewrite [X in _ <= X](bigID (better^~ j)) /= ler_paddr ?sumr_ge0 //.
rewrite [X in _ <= X](eq_bigl (better^~ j)) // => i.
apply: andb_idl => is_better; rewrite has_ahead //.
by apply: contraTneq is_better => ->; rewrite (better_irreflexive ranked).
Qed.

Lemma part_is_prefix length cut : (forall j, 0 <= length j) -> is_prefix length (part length cut).
Proof.
move=> length_ge0; rewrite /part; split=> [j | i j is_better]; have := length_ge0 j.
  by lra_positive.
have : ahead length i + length i <= ahead length j.
  by apply: ahead_le_sum => // k /(better_transitive ranked); apply.
by have := length_ge0 i; lra_positive.
Qed.

Lemma top_of_prefix length prefix top :
  is_top top -> is_prefix length prefix -> is_prefix length (among top prefix).
Proof.
move=> closed [range full]; rewrite /among; split=> [j | i j is_better].
  by have := range j; case: (top j) => /=; lra.
by have := full _ _ is_better; case: (boolP (top j)) => [/(closed _ _ is_better)-> | _] /=; lra.
Qed.

(** The parts telescope, from the worst item of [top] upwards. *)
Lemma sum_part length cut top : is_top top -> \sum_(j | top j) part length cut j
  = positive_part cut - positive_part (cut - \sum_(j | top j) length j).
Proof.
have [size] := ubnP #|top|; elim: size top => // size IH top small closed.
case: (pickP top) => [some top_some | none]; last by rewrite !big_pred0 // subr0 subrr.
case: (arg_maxnP (fun j => #|better^~ j|) top_some) => j top_j worst.
have fewer (wider : pred 'I_n) i :
    wider i -> (forall k, better k i -> wider k) -> (#|better^~ i| < #|wider|)%N.
  move=> has_i has_ahead; apply/proper_card/properP; split; first exact/subsetP.
  by exists i; rewrite // unfold_in /= (better_irreflexive ranked).
have rest : (fun i => top i && (i != j)) =1 better^~ j.
  move=> i; apply/andP/idP => [[top_i /(better_total ranked)/orP[] // beats] | beats].
    have := worst _ top_i; rewrite /= leqNgt fewer // => k /(better_transitive ranked); exact.
  split; first exact: closed top_j.
  by apply: contraTneq beats => ->; rewrite (better_irreflexive ranked).
rewrite !(bigD1 j top_j) /= !(eq_bigl _ _ rest) IH.
- by rewrite /part /ahead [length j + _]addrC; lra.
- by apply: leq_trans (fewer top j _ _) small => // k /closed; apply.
- by move=> i k; apply: (better_transitive ranked).
Qed.

Variables (length prefix : 'I_n -> rational) (seen : pred 'I_n) (cut : rational).
Hypothesis prefix_ok : is_prefix length prefix.

(** What has been seen of the prefix leaves only so much room for the other items. *)
Lemma outsiders_fill_the_gap :
  \sum_j among seen (fun j => length j - prefix j) j
         * (ahead (among seen length) j + length j <= cut)%R%:R
  <= positive_part (cut - \sum_j among seen prefix j).
Proof.
have [range full] := prefix_ok; set outside := among _ _; set gap := cut - _.
have outside_ge0 j : 0 <= outside j by apply: among_ge0; have := range j; lra.
apply: (@le_trans _ _ (\sum_j part outside gap j)); last by rewrite sum_part //; lra_positive.
apply: ler_sum => j _; have /andP[part_ge0 _] := (part_is_prefix gap outside_ge0).1 j.
case: (lerP _ cut) => fits; rewrite ?mulr0 // mulr1.
case: (eqVneq (outside j) 0) => [-> // |]; rewrite mulf_eq0 subr_eq0 pnatr_eq0 eqb0 negb_or negbK.
case/andP=> partial seen_j.
have inside : \sum_i among seen prefix i = prefix j + ahead (among seen prefix) j.
  rewrite (bigD1 j) //= {1}/among seen_j mulr1 /ahead big_mkcond [in RHS]big_mkcond /=.
  congr (_ + _); apply: eq_bigr => i _; case: eqVneq => [-> | /(better_total ranked)] /=.
    by rewrite (better_irreflexive ranked).
  by case: (better i j) => //= /full[|]; rewrite /among; [lra | move->; rewrite mul0r].
have : ahead outside j = ahead (among seen length) j - ahead (among seen prefix) j.
  by rewrite -sumrB; apply: eq_bigr => i _; apply: mulrBl.
have : outside j = length j - prefix j by rewrite /outside /among seen_j mulr1.
by have := outside_ge0 j; rewrite /part /gap inside; lra_positive.
Qed.

(** Only the excess of what has been seen of the prefix lies beyond the cut. *)
Lemma insiders_beyond_are_excess : 0 <= cut ->
  \sum_j among seen prefix j * (cut <= ahead (among seen length) j)%R%:R
  <= positive_part (\sum_j among seen prefix j - cut).
Proof.
move=> cut_ge0; have [range full] := prefix_ok; set inside := among seen prefix.
have inside_ge0 j : 0 <= inside j by apply: among_ge0; have := range j; lra.
apply: (@le_trans _ _ (\sum_j (inside j - part inside cut j))); last first.
  by rewrite sumrB sum_part //; lra_positive.
apply: ler_sum => j _; have := (part_is_prefix cut inside_ge0).1 j.
case: (lerP cut) => /= beyond; last lra.
case: (eqVneq (prefix j) 0) => [absent | present]; first by rewrite /inside /among absent; lra.
have : ahead inside j = ahead (among seen length) j.
  by apply: eq_bigr => i /full[|]; rewrite /inside /among; [move-> | lra].
by rewrite /part; lra_positive.
Qed.
End Prefixes.

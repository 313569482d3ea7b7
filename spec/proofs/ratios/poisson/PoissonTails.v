(** A Poisson count is k + 1 exactly mean/(k + 1) times as often as it is k. A count for which that
    is an upper bound has thinner tails: by induction from above, it goes on from k to k + 1 with no
    higher a chance. *)
From Tempsec Require Import Model Wholes PoissonBounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma fine_gt0 : 0 < fine. Proof. by rewrite exprn_gt0 ?ltr0n. Qed.

Lemma chance_above_le1 x : chance_above x <= 1. Proof. by rewrite le_minl lexx. Qed.

Lemma le_chance_above x a b : 0 <= x -> 0 <= b -> a <= b -> a <= x * b ->
  0 <= chance_above x /\ a <= chance_above x * b.
Proof.
move=> x_ge0 b_ge0 small below; rewrite /chance_above /round_up_to.
have [k [-> + _]] := ceilP (mulr_ge0 x_ge0 (ltW fine_gt0)).
by rewrite -ler_pdivl_mulr ?fine_gt0 //; case: (lerP 1); move: (_ / _) => y; nra.
Qed.

Lemma mean_aboveP x : 0 <= x -> x < mean_above x <= x + 1.
Proof.
move=> x_ge0; rewrite /mean_above ltr_pdivl_mulr ?ler_pdivr_mulr ?fine_gt0 //.
have : 1 <= fine by rewrite exprn_ege1 ?ler1n.
by have [k [-> +]] := floorP (mulr_ge0 x_ge0 (ltW fine_gt0)); rewrite mulrSr; lra.
Qed.

Lemma from_above (P : nat -> Prop) top :
  (forall k, (top <= k)%N -> P k) -> (forall k, P k.+1 -> P k) -> forall k, P k.
Proof.
move=> high down k; have [gap] : exists gap, (top <= k + gap)%N by exists top; apply: leq_addl.
by elim: gap k => [|gap IH] k; [rewrite addn0; apply: high | rewrite -addSnnS => /IH/down].
Qed.

(** [tail k] is the weight of the outcomes in which the count reaches k. It never reaches [top]. *)
Record is_below_poisson (mean : rational) (top : nat) (tail : nat -> rational) : Prop := {
  tail_falls : forall k, tail k.+1 <= tail k;
  tail_ends : forall k, (top <= k)%N -> tail k = 0;
  tail_steps : forall k, k.+1%:R * (tail k.+1 - tail k.+2) <= mean * (tail k - tail k.+1) }.

Lemma is_below_larger_poisson mean more top tail :
  mean <= more -> is_below_poisson mean top tail -> is_below_poisson more top tail.
Proof.
move=> larger [falls ends steps]; split=> // k.
by rewrite (le_trans (steps k)) // ler_wpmul2r // subr_ge0.
Qed.

Section Tails.
Variables (mean : rational) (top : nat) (tail : nat -> rational).
Hypothesis thin : is_below_poisson mean top tail.

Lemma tail_ge0 k : 0 <= tail k.
Proof.
move: k; apply: (@from_above _ top) => [k /(tail_ends thin)-> // | k].
by have := tail_falls thin k; lra.
Qed.

Lemma tail_le_total k : tail k <= tail 0%N.
Proof. by elim: k => // k; apply/le_trans/(tail_falls thin). Qed.

Lemma tail_goes_on_rarely k : k.+1%:R * tail k.+1 <= mean * tail k.
Proof.
move: k; apply: (@from_above _ top) => [k high | k].
  by rewrite !(tail_ends thin) ?mulr0 // leqW.
by have := tail_steps thin k; have := tail_ge0 k.+2; rewrite [k.+2%:R]mulrSr; lra.
Qed.

Hypothesis mean_gt0 : 0 < mean.

(** Each of these bounds the quotient of two tails, from k on. *)
Fixpoint are_steps k (ons : seq rational) :=
  if ons is on :: later then (0 <= on /\ tail k.+1 <= on * tail k) /\ are_steps k.+1 later
    else True.

Lemma goes_on_are_steps k steps : are_steps k (goes_on mean k%:R steps).
Proof.
have step l on : on <= 1 -> l.+1%:R * (1 - on) * tail l.+1 <= mean * (tail l - tail l.+1) ->
    let on := chance_above (mean / (mean + l.+1%:R * (1 - on))) in
    0 <= on /\ tail l.+1 <= on * tail l.
  rewrite -subr_ge0 => /(mulr_ge0 (ler0n _ l.+1)) ? ?.
  apply: le_chance_above (tail_ge0 l) (tail_falls thin l) _; first by apply: divr_ge0; lra.
  by rewrite mulrAC ler_pdivl_mulr; lra.
elim: steps k => [|steps IH] k /=; rewrite -mulrSr; split=> //.
  apply: le_chance_above (tail_ge0 k) (tail_falls thin k) _; first by rewrite divr_ge0 ?ler0n ?ltW.
  by rewrite mulrAC ler_pdivl_mulr ?ltr0n //; have := tail_goes_on_rarely k; lra.
have [on_le1 next] : let on := head 1 (goes_on mean k.+1%:R steps) in
    on <= 1 /\ tail k.+2 <= on * tail k.+1.
  by case: (steps) (IH k.+1) => [|?] [[_ ?] _]; split=> //; apply: chance_above_le1.
apply: step on_le1 _; have := ler_wpmul2l (ler0n _ k.+1) next.
by have := tail_steps thin k; lra.
Qed.

Definition are_tails k (bounds : seq rational) :=
  forall i, 0 <= nth 1 bounds i <= 1 /\ tail (k + i) <= nth 1 bounds i * tail 0%N.

Lemma poisson_tails_are_tails k steps : are_tails k.+1 (poisson_tails mean k%:R steps).
Proof.
have : 0 <= (1 : rational) /\ tail k <= 1 * tail 0%N by rewrite mul1r tail_le_total.
rewrite /poisson_tails; move: (goes_on _ _ _) (goes_on_are_steps k steps) => ons.
elim: ons k {1 2 3}(1 : rational) => [|on later IH] k start.
  by move=> _ _ i; rewrite nth_nil mul1r tail_le_total lexx.
move=> [[on_ge0 step] rest] [start_ge0 /(ler_wpmul2l on_ge0) reached].
have [|ge0 next] := le_chance_above (mulr_ge0 start_ge0 on_ge0) (tail_ge0 0) (tail_le_total k.+1).
  lra.
by case=> [|i]; [rewrite addn0 /= chance_above_le1 ge0 | rewrite -addSnnS; apply: IH].
Qed.

Lemma poisson_tail_is_above B : (0 < B)%N -> tail B <= poisson_tail mean B * tail 0%N.
Proof.
move=> B_gt0; have [_] := poisson_tails_are_tails (B - minn B 32) (minn B 32 + 8) (minn B 32).-1.
by rewrite (_ : (_.+1 + _)%N = B) //; lia.
Qed.

(** [excess k] is the mean excess of the count over k. *)
Variables (excess : nat -> rational) (room overflow : rational).
Hypothesis excessS : forall k, excess k = tail k.+1 + excess k.+1.
Hypothesis excess_ends : forall k, (top <= k)%N -> excess k = 0.
Hypothesis overflow_le_total : overflow <= tail 0%N.
Hypothesis overflow_le_excess : forall h, overflow * (room - h%:R) <= excess h.

Lemma excess_is_small k : 0 <= excess k /\ k.+1%:R * excess k <= mean * (tail k + excess k).
Proof.
move: k; apply: (@from_above _ top) => [k high | k].
  by rewrite excess_ends ?(tail_ends thin) //; lra.
have := tail_goes_on_rarely k; have := tail_ge0 k.+1.
by rewrite (excessS k) [k.+2%:R]mulrSr; lra.
Qed.

Lemma excess_and_overflow_are_above bounds k start :
  mean < (k + size bounds).+1%:R -> tail k <= start * tail 0%N -> are_tails k.+1 bounds ->
  let both := excess_and_overflow mean room k%:R start bounds in
  excess k <= both.1 * tail 0%N /\ overflow <= both.2 * tail 0%N.
Proof.
elim: bounds k start => [|next rest IH] k start /=; rewrite -mulrSr.
  rewrite addn0 -subr_gt0 mul1r => beyond /(ler_wpmul2l (ltW mean_gt0)) ? _; split=> //.
  by rewrite mulrAC ler_pdivl_mulr //; have := excess_is_small k; lra.
rewrite -addSnnS => beyond _ bounded; have [_] := bounded 0%N; rewrite addn0 /= => reached.
have /= [i|] := IH _ _ beyond reached; first by rewrite addSnnS; apply: (bounded i.+1).
case: excess_and_overflow => later least /= ? ?; have := overflow_le_excess k.
rewrite excessS; case: ltrP => ? ?; split=> //; try lra.
by case: (lerP least) => // _; rewrite mulrAC ler_pdivl_mulr; lra.
Qed.

Lemma poisson_overflow_is_above : mean <= room + 1 ->
  overflow <= poisson_overflow mean room * tail 0%N.
Proof.
move=> small; rewrite /poisson_overflow.
have [|k [-> _]] := @floorP (Num.max 0 (room - 128)); first by rewrite le_maxr lexx.
rewrite lt_maxl => /andP[_ near].
apply: (excess_and_overflow_are_above _ _ (poisson_tails_are_tails _ _)).2.
  have sized l steps : size (goes_on mean l steps) = steps.+1.
    by elim: steps l => //= ? IH l; rewrite IH.
  by rewrite size_scanl sized -addSn natrD; lra.
by rewrite mul1r tail_le_total.
Qed.
End Tails.

Section Signs.
Variables (mean : rational) (mean_gt0 : 0 < mean).

Let never : is_below_poisson mean 1 (fun k => (k == 0%N)%:R).
Proof. by split=> -[|k] //=; lra. Qed.

Lemma poisson_tail_in_unit B : 0 <= poisson_tail mean B <= 1.
Proof. exact: (poisson_tails_are_tails never mean_gt0 _ _ _).1. Qed.

Lemma poisson_overflow_ge0 room : mean <= room + 1 -> 0 <= poisson_overflow mean room.
Proof.
rewrite -[poisson_overflow _ _]mulr1.
by apply: (poisson_overflow_is_above never mean_gt0 (excess := fun=> 0)) => //= *; lra.
Qed.
End Signs.

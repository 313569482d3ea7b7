(** Whether a slot is free at a tick depends on earlier arrivals alone, and, but for ties, decides
    whether a tentative item is accepted. *)
From Tempsec Require Import Model Rules Expectation.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section FreeSlots.
Variables (n N B : nat) (T : rational -> rational) (duration : 'I_n -> rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Variables tentative accepted : Ticks -> pred 'I_n.
Implicit Types (ticks : Ticks) (tick x : 'I_N).

Definition is_online := forall ticks ticks' j, ticks j = ticks' j ->
  (forall i, before ticks i j = before ticks' i j) -> tentative ticks j = tentative ticks' j.

Definition still_holds ticks tick i :=
  (ticks i < tick)%N && (T (time tick) <= T (time (ticks i)) + duration i).

Definition is_free ticks tick :=
  (#|[pred i | accepted ticks i && still_holds ticks tick i]| < B)%N.

Hypothesis admission : admits_under B T duration tentative accepted.
Hypothesis online : is_online.

Lemma before_le ticks i j : before ticks i j -> (ticks i <= ticks j)%N.
Proof. by case/orP=> [/ltnW | /andP[/eqP-> _]]. Qed.

Lemma accepted_ignores_later ticks j x i : (ticks i < ticks j)%N -> (ticks i < x)%N ->
  accepted (redraw ticks j x) i = accepted ticks i.
Proof.
have [place] := ubnP (ticks i * n + i); elim: place i => // place IH i placed old new.
have keeps k : (ticks k <= ticks i)%N -> redraw ticks j x k = ticks k.
  by move=> early; rewrite redraw_other //; apply: contraTneq early => ->; rewrite -ltnNge.
have same k : before (redraw ticks j x) k i = before ticks k i.
  rewrite /before (keeps i) // ffunE; case: (eqVneq k j) => // ->.
  by rewrite -!val_eqE /= !gtn_eqF // !ltnNge !(ltnW old, ltnW new).
rewrite !admission (online (keeps i _) same) //; congr (_ && (_ < _)%N); apply: eq_card => k.
rewrite !inE same; case: (boolP (before _ _ _)) => //= first; have early := before_le first.
rewrite !keeps // IH ?(leq_ltn_trans early) //.
by move: first placed (ltn_ord k); rewrite /before -val_eqE /=; clear; nia.
Qed.

Lemma is_free_ignores_later ticks j tick x : (tick <= ticks j)%N -> (tick <= x)%N ->
  is_free (redraw ticks j x) tick = is_free ticks tick.
Proof.
move=> old new; congr (_ < _)%N; apply: eq_card => i; rewrite !inE /still_holds ffunE.
case: (eqVneq i j) => [-> | _]; first by rewrite !ltnNge old new !andbF.
by case: ltnP => early; rewrite ?andbF // accepted_ignores_later ?(leq_trans early).
Qed.

Lemma accepted_was_free ticks j : accepted ticks j -> is_free ticks (ticks j).
Proof.
rewrite admission => /andP[_]; apply/leq_ltn_trans/subset_leq_card/subsetP => i.
by rewrite !inE /before => /and3P[-> -> ->].
Qed.

Lemma free_is_accepted ticks j : is_free ticks (ticks j) -> tentative ticks j ->
  (forall i, i != j -> ticks i != ticks j) -> accepted ticks j.
Proof.
rewrite admission => free -> alone; apply/(leq_ltn_trans _ free)/subset_leq_card/subsetP => i.
rewrite !inE /still_holds /before => /and3P[+ -> ->].
by case: (eqVneq i j) => [-> | /alone/negbTE->]; rewrite ?ltnn ?andbF ?andbT ?orbF.
Qed.

Lemma free_and_tentative_is_accepted : (0 < N)%N -> forall j,
  \E_(ticks : Ticks) (is_free ticks (ticks j) && tentative ticks j)%:R
  <= \E_(ticks : Ticks) (accepted ticks j)%:R + n%:R / N%:R.
Proof.
rewrite -{1}[N]card_ord => N_gt0 j.
have ties : \E_(ticks : Ticks) \sum_(i | i != j) (ticks i == ticks j)%:R <= n%:R / N%:R.
  rewrite expectation_sum (eq_bigr _ (fun i => @chance_of_tie _ _ N_gt0 i j)).
  rewrite sumr_const card_ord -[_ *+ _]mulr_natl ler_wpmul2r ?invr_ge0 ?ler0n // ler_nat.
  by rewrite (leq_trans (max_card _)) ?card_ord.
apply: le_trans (ler_add (lexx _) ties).
rewrite -expectationD; apply: ler_expectation => ticks; rewrite -natr_sum -natrD ler_nat.
case: andP => // -[free chosen]; rewrite addn_gt0 lt0b lt0n sum_nat_eq0 orbC -implybE.
by apply/implyP => /forall_inP alone; apply: free_is_accepted => // i /alone; rewrite eqb0.
Qed.
End FreeSlots.

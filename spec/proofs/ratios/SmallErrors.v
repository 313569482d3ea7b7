(** An error that is a small share of the total value does not change a ratio in the limit, since
    OPT* is at least a fixed share of that total. *)
From Tempsec Require Import Model PackingModel OptionsModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma error_falls_below (error loss : rational) : 0 < loss ->
  exists2 N0, (0 < N0)%N & forall N, (N0 <= N)%N -> error / N%:R <= loss.
Proof.
move=> loss_gt0; have [N0 large] := archimedean (error / loss); exists N0.+1 => // N fine.
rewrite ler_pdivr_mulr ?ltr0n ?(leq_trans _ fine) // -ler_pdivr_mull // mulrC.
by rewrite ltW // (lt_trans large) ?ltr_nat.
Qed.

Section SmallErrors.
Variables (n : nat) (item : 'I_n -> Contract) (relaxation : ('I_n -> rational) -> Prop).
Hypothesis value_ge0 : forall j, 0 <= Contract.value (item j).
Hypothesis has_shares : forall x, relaxation x -> shares x.
Let total := \sum_j Contract.value (item j).

Lemma worth_in_range x : relaxation x -> 0 <= worth item x <= total.
Proof.
by move/has_shares => x_in; rewrite sumr_ge0 ?ler_sum // => j _; have := x_in j;
  have := value_ge0 j; nra.
Qed.

Definition has_equal_shares := exists2 share, 0 < share & relaxation (fun=> share).

Lemma competitive_up_to_errors ratio (earned : nat -> nat -> rational) :
  (forall N M, 0 <= earned N M) ->
  (0 < ratio -> has_equal_shares /\ forall loss, 0 < loss -> exists N0, forall N M x,
     (N0 <= N)%N -> (N0 <= M)%N -> relaxation x ->
     ratio * worth item x - loss * total <= earned N M) ->
  competitive_with_coins item ratio relaxation earned.
Proof.
move=> earned_ge0 gives loss loss_gt0; have [small | large] := lerP ratio loss.
  by exists 0%N => N M x _ _ /worth_in_range; have := earned_ge0 N M; nra.
have [[share share_gt0 equal] /(_ _ (mulr_gt0 loss_gt0 share_gt0))[N0 fine]] :=
  gives (lt_trans loss_gt0 large).
exists N0 => N M x N_ge M_ge relaxed.
have equalE : worth item (fun=> share) = share * total by rewrite /worth -mulr_sumr.
have := fine N M _ N_ge M_ge equal; have := fine N M _ N_ge M_ge relaxed; rewrite equalE -mulrA.
by move: (worth item x) (share * total) loss_gt0 large => a b; case: (lerP a b); nra.
Qed.

Lemma competitive_without_coins ratio earned :
  competitive_with_coins item ratio relaxation (fun N _ => earned N) <->
  competitive item ratio relaxation earned.
Proof.
split=> earns loss /earns[N0 fine]; exists N0; first by move=> N x large; apply: (fine N N).
by move=> N M x large _; apply: fine.
Qed.
End SmallErrors.

Lemma equal_shares_of_one n : let share : rational := n.+1%:R^-1 in
  [/\ 0 < share, @shares n (fun=> share) & \sum_(j < n) share <= 1].
Proof.
split=> [|j|]; rewrite ?invr_gt0 ?invr_ge0 ?invf_le1 ?ltr0n ?ler1n ?ler0n //.
by rewrite sumr_const card_ord -[_ *+ n]mulr_natl ler_pdivr_mulr ?ltr0n // mul1r ler_nat.
Qed.

Lemma lengths_have_equal_shares n (item : 'I_n -> Contract) gamma B :
  0 < gamma -> (0 < B)%N -> valid item (lengths_item gamma) ->
  has_equal_shares (lengths_relaxation item gamma B).
Proof.
rewrite -(ler1n [numDomainType of rational]) => gamma_gt0 B_ge1 [_ items].
have /= := equal_shares_of_one n; move: (_^-1) => share [share_gt0 ? few]; exists share => //.
split=> //; apply: le_trans (_ : \sum_(j < n) share * gamma <= _); last first.
  by rewrite -mulr_suml; move: (\sum_(j < n) _) few => ?; nra.
by apply: ler_sum => j _; rewrite ler_pmul2l //; case/and3P: (items j) => _ /andP[].
Qed.

Lemma supplies_gt0 turns capacities budgets : 0 < turns ->
  all (fun entry => 0 < entry.2) (capacities ++ budgets) ->
  all (fun entry => 0 < entry.2) (supplies turns capacities budgets).
Proof.
move=> turns_gt0; rewrite !all_cat all_map => /andP[+ ->]; rewrite andbT.
by apply: sub_all => entry; apply: mulr_gt0.
Qed.

Lemma supplies_have_equal_shares n m (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n)
    turns capacities budgets : 0 < turns ->
      all (fun entry => 0 < entry.2) (capacities ++ budgets) ->
  has_equal_shares (fun x => within offer (supplies turns capacities budgets) x /\
    one_each owner x).
Proof.
move=> turns_gt0 /(supplies_gt0 turns_gt0); move: (supplies _ _ _) => sizes positive.
have /= := equal_shares_of_one m; move: (_^-1) => most [most_gt0 most_in few].
have [share /andP[share_gt0 small] fits] : exists2 share, 0 < share <= most &
    all (fun entry => share * `|\sum_c use entry.1 (offer c)| <= entry.2) sizes.
  elim: sizes positive => [_ | entry rest IH /andP[size_gt0 /IH[share range fits]]].
    by exists most; rewrite ?most_gt0 ?lexx.
  move: (normr_ge0 (\sum_c use entry.1 (offer c))) => /=; set load := `|_| => load_ge0.
  have [enough | /[dup] short] := lerP (share * load) entry.2; first by exists share;
    rewrite ?enough.
  have load_gt0 : 0 < load by nra.
  rewrite -ltr_pdivr_mulr // => /ltW less; exists (entry.2 / load); first by rewrite divr_gt0 //=;
    lra.
  rewrite divfK ?gt_eqF // lexx; apply: sub_all fits => other; apply: le_trans.
  by rewrite ler_wpmul2r.
exists share => //; split=> [|j].
  split=> [c | resource size /(allP fits)]; first by have := most_in c; lra.
  by apply: le_trans; rewrite -mulr_sumr ler_pmul2l // ler_norm.
by apply: le_trans few; rewrite big_mkcond; apply: ler_sum => c _; case: ifP => _; lra.
Qed.

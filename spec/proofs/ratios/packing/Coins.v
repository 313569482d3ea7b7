(** Rounding with a coin of M sides. An item's options divide the unit interval by their shares,
    and the coin picks the one in whose part it lies. *)
From Tempsec Require Import Model Expectation OptionsModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Coin.
Variables (M : nat) (x : rational).
Hypotheses (M_gt0 : (0 < M)%N) (x_in : 0 <= x <= 1).

(** A coin stands for an interval of length 1/M. The algorithm tests its lower end. *)
Definition is_below (coin : 'I_M) := (coin : nat)%:R / M%:R < x.
Definition is_well_below (coin : 'I_M) := coin.+1%:R / M%:R <= x.

Lemma chance_below_ge : x <= \E_(coin : 'I_M) (is_below coin)%:R.
Proof.
have M_pos : 0 < M%:R :> rational by rewrite ltr0n.
have [|k [_ high low]] := @ceilP (x * M%:R); first nra.
have k_le : (k <= M)%N by rewrite -ltnS -(ltr_nat [numDomainType of rational]) mulrSr; nra.
apply: le_trans (_ : k%:R / M%:R <= _); first by rewrite ler_pdivl_mulr.
rewrite -chance_below //; apply: ler_expectation => coin; rewrite ler_nat; case: ltnP => //.
by rewrite lt0b /is_below ltr_pdivr_mulr // -(ler_nat [numDomainType of rational]) mulrSr; lra.
Qed.

Lemma chance_well_below_le : \E_(coin : 'I_M) (is_well_below coin)%:R <= x.
Proof.
have M_pos : 0 < M%:R :> rational by rewrite ltr0n.
have [|k [floorE low high]] := @floorP (x * M%:R); first nra.
have k_le : (k <= M)%N by rewrite -(ler_nat [numDomainType of rational]); nra.
apply: le_trans (_ : k%:R / M%:R <= _); last by rewrite ler_pdivr_mulr.
rewrite -chance_below //; apply: ler_expectation => coin.
by rewrite /is_well_below ler_pdivr_mulr // -nat_lt_floor ?floorE ?ltr_nat //; nra.
Qed.

Definition straddles coin := is_below coin && ~~ is_well_below coin.

Lemma chance_straddles_le : \E_(coin : 'I_M) (straddles coin)%:R <= M%:R^-1.
Proof.
have ordered a b : straddles a -> straddles b -> (a < b.+1)%N.
  rewrite /straddles -!ltNge => /andP[low _] /andP[_ /(lt_trans low)].
  by rewrite ltr_pmul2r ?invr_gt0 ?ltr0n // ltr_nat.
rewrite -[M in leRHS]card_ord -(chance_of (odflt (Ordinal M_gt0) (pick straddles))).
apply: ler_expectation => coin; rewrite ler_nat.
case: (boolP (straddles coin)) => // across; rewrite lt0b.
case: pickP => [other ? | /(_ coin)]; rewrite ?across //=.
by rewrite -val_eqE eqn_leq -!(ltnS (val _)) !ordered.
Qed.
End Coin.

Section Options.
Variables (n m M : nat) (owner : 'I_m -> 'I_n) (y : 'I_m -> rational).
Implicit Type coin : 'I_M.

(** The running sum of an item's shares. *)
Definition reach j (k : nat) := \sum_(c | (owner c == j) && (c < k)%N) y c.
Definition low c := reach (owner c) c.
Definition high c := reach (owner c) c.+1.

Definition picks c coin := is_below (high c) coin && ~~ is_below (low c) coin.
Definition may_pick c coin := is_below (high c) coin && ~~ is_well_below (low c) coin.
Definition surely_picks c coin := is_well_below (high c) coin && ~~ is_below (low c) coin.
Definition picked j coin := [pick c | (owner c == j) && picks c coin].

Lemma well_below_is_below x coin : is_well_below x coin -> is_below x coin.
Proof.
apply: lt_le_trans.
by rewrite ltr_pmul2r ?ltr_nat // invr_gt0 ltr0n (leq_ltn_trans _ (ltn_ord coin)).
Qed.

Lemma reach0 j : reach j 0 = 0.
Proof. by apply: big_pred0 => c; rewrite andbF. Qed.

Lemma reachS j (c : 'I_m) : reach j c.+1 = if owner c == j then reach j c + y c else reach j c.
Proof.
rewrite /reach (bigID (pred1 c)) /= addrC (eq_bigl (fun o => (owner o == j) && (o < c)%N)) => [|o].
  case: ifP => own; [rewrite [X in _ + X](big_pred1 c) | rewrite [X in _ + X]big_pred0 ?addr0];
  by move=> //= o /=; case: (eqVneq o c) => [-> | _]; rewrite ?andbF // own ?ltnSn.
by rewrite -andbA ltnS [(o < c)%N]ltn_neqAle [_ && (o != c)]andbC.
Qed.

Lemma highE c : high c = low c + y c.
Proof. by rewrite /high reachS eqxx. Qed.

Lemma without_straddles c coin :
  (forall o, owner o = owner c -> ~~ straddles (high o) coin) ->
  (may_pick c coin -> picks c coin) /\ (picks c coin -> surely_picks c coin).
Proof.
move=> clean; have : ~~ straddles (low c) coin.
  rewrite /low; elim: (c : nat) (ltn_ord c) => [_ | k IH /ltnW small].
    by rewrite reach0 /straddles /is_below ltNge divr_ge0 ?ler0n.
  case: (eqVneq (owner (Ordinal small)) (owner c)) => [same | other].
    by have := clean _ same; rewrite /high same.
  by rewrite (reachS _ (Ordinal small)) (negbTE other) IH.
have := clean c erefl; rewrite /may_pick /picks /surely_picks /straddles.
by do 2!case: is_below; do 2!case: is_well_below.
Qed.

Hypothesis y_shares : shares y.

Lemma reach_rises j k l : (k <= l)%N -> reach j k <= reach j l.
Proof.
move=> longer; rewrite /reach !big_mkcondr; apply: ler_sum => c _; have /andP[? _] := y_shares c.
by case: ltnP => [/leq_trans-> | _] //; case: ifP.
Qed.

Lemma picks_once c o coin : owner c = owner o -> picks c coin -> picks o coin -> c = o.
Proof.
wlog sooner : c o / (c <= o)%N => [claim same pc po | same /andP[below _] /andP[_ beyond]].
  by case: (leqP c o) => [| /ltnW] /claim->.
apply/val_inj/eqP; rewrite eqn_leq sooner leqNgt; apply: contra beyond => /(reach_rises (owner o)).
by apply: lt_le_trans; rewrite -same.
Qed.

Lemma pickedE c coin : picks c coin -> picked (owner c) coin = Some c.
Proof.
rewrite /picked => pc; case: pickP => [o /andP[/eqP same po] | /(_ c)]; last by rewrite eqxx pc.
by rewrite (picks_once same po pc).
Qed.

Lemma sum_picks j coin (f : 'I_m -> rational) :
  \sum_(c | (owner c == j) && picks c coin) f c = if picked j coin is Some c then f c else 0.
Proof.
rewrite /picked; case: pickP => [c /[dup] is_one /andP[/eqP own pc] | none]; last exact: big_pred0.
apply: big_pred1 => o; apply/idP/eqP => [/andP[/eqP same po] | -> //].
by apply: picks_once po pc; rewrite own.
Qed.

Lemma round_randomlyE request solution (came : 'I_m -> Contract) j coin :
  Request.contracts request = [seq came c | c <- enum 'I_m & owner c == j] ->
  Request.coin request = (coin : nat)%:R / M%:R ->
  (forall c, owner c = j -> lookup solution (came c) = y c) ->
  round_randomly request solution = if picked j coin is Some c then [:: came c] else [::].
Proof.
rewrite /round_randomly => -> -> lookupE; rewrite -[enum _]drop0 -[X in for_each _ X](reach0 j).
have : ~~ is_below (reach j 0) coin by rewrite reach0 /is_below -leNgt divr_ge0 ?ler0n.
move: {2}(m - 0)%N (erefl (m - 0)%N) => left; elim: left 0%N => [|left IH] k leftE beyond.
  have ended : (m <= k)%N by rewrite -subn_eq0 leftE.
  rewrite drop_oversize ?size_enum_ord //= /picked; case: pickP => // c /and3P[/eqP own below _].
  case/negP: beyond; rewrite /is_below (lt_le_trans below) // /high own.
  by rewrite reach_rises ?(leq_trans _ ended).
have small : (k < m)%N by rewrite -subn_gt0 leftE.
have /IH : (m - k.+1)%N = left by rewrite subnS leftE.
pose c := Ordinal small; rewrite [in X in _ -> X](drop_nth c) ?size_enum_ord // (nth_ord_enum c c).
rewrite (reachS j c) /=; case: eqP => [own | _]; last exact.
rewrite /= lookupE // /is_below; case: ifP => [below _ | _]; last exact.
by rewrite -own pickedE // /picks highE /low own beyond andbT.
Qed.

Lemma one_sure_pick j coin : \sum_(c | owner c == j) (surely_picks c coin)%:R <= 1 :> rational.
Proof.
apply: le_trans (_ : \sum_(c | (owner c == j) && picks c coin) 1 <= _).
  rewrite [leRHS]big_mkcondr; apply: ler_sum => c _; rewrite /surely_picks /picks.
  by case: andP => [[/well_below_is_below-> ->] // | _]; case: ifP.
by rewrite sum_picks; case: picked.
Qed.

Hypotheses (M_gt0 : (0 < M)%N) (y_once : one_each owner y).

Lemma reach_in j k : 0 <= reach j k <= 1.
Proof.
rewrite -{1}(reach0 j) reach_rises //= (le_trans _ (y_once j)) // /reach big_mkcondr.
by apply: ler_sum => c _; case: ifP => // _; case/andP: (y_shares c).
Qed.

Lemma chance_may_pick_ge c : y c <= \E_(coin : 'I_M) (may_pick c coin)%:R.
Proof.
have := ler_sub (chance_below_ge M_gt0 (reach_in (owner c) c.+1))
  (chance_well_below_le M_gt0 (reach_in (owner c) c)).
rewrite -/(high c) -/(low c) {1}highE addrAC subrr add0r -expectationB => /le_trans; apply.
apply: ler_expectation => coin; rewrite /may_pick.
by case: is_below; case: is_well_below => /=; lra.
Qed.

Lemma chance_surely_picks_le c : \E_(coin : 'I_M) (surely_picks c coin)%:R <= y c.
Proof.
case: (pickP (surely_picks c)) => [some /andP[inside beyond] | none]; last first.
  under eq_expectation do rewrite none.
  by rewrite expectation_const ?card_ord //; case/andP: (y_shares c).
have := ler_sub (chance_well_below_le M_gt0 (reach_in (owner c) c.+1))
  (chance_below_ge M_gt0 (reach_in (owner c) c)).
rewrite -/(high c) -/(low c) {2}highE [low c + _]addrC addrK -expectationB.
apply/le_trans/ler_expectation => coin; rewrite /surely_picks.
case: (boolP (is_below _ coin)) => [below | _]; last by rewrite andbT subr0.
suff -> : is_well_below (high c) coin by rewrite subrr.
move: beyond; rewrite /is_below -leNgt => /(lt_le_trans below).
rewrite ltr_pmul2r ?invr_gt0 ?ltr0n // ltr_nat => /ltnW sooner.
by apply: le_trans inside; rewrite ler_pmul2r ?invr_gt0 ?ltr0n // ler_nat.
Qed.
End Options.

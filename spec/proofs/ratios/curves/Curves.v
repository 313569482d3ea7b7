(** A curve's quantiles invert it, and its two figures bound the share of any stretch of time. *)
From Tempsec Require Import Model CurveModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types (p q a b : point) (later : seq point).

Lemma largest_ge0 numbers : 0 <= largest numbers.
Proof. by elim: numbers => //= x rest IH; rewrite le_maxr IH orbT. Qed.

Lemma le_largest numbers x : x \in numbers -> x <= largest numbers.
Proof.
by elim: numbers => //= y rest IH; rewrite le_maxr => /predU1P[-> | /IH->]; rewrite ?lexx ?orbT.
Qed.

Lemma slopeP p q : precedes p q ->
  [/\ p.1 < q.1, p.2 <= q.2, 0 <= slope p q & slope p q * (q.1 - p.1) = q.2 - p.2].
Proof. by case/andP=> ? ?; rewrite divr_ge0 ?divfK ?gt_eqF ?subr_ge0 ?subr_gt0 // ltW. Qed.

Lemma line_before p later x : x <= p.1 -> line p later x = p.2.
Proof. by case: later => //= q rest ->. Qed.

Lemma line_rises p later steep s t : path precedes p later ->
  all (fun piece => slope piece.1 piece.2 <= steep) (pieces (p :: later)) -> 0 <= steep -> s <= t ->
  0 <= line p later t - line p later s <= steep * (t - s).
Proof.
move=> + + steep_ge0; elim: later p s t => [|q rest IH] p s t /=; first nra.
case/andP=> /slopeP[? ? ? ?] /IH {}IH /andP[? /IH {}IH] ordered.
case: (lerP t q.1) => [? | /[dup] ? /ltW/IH]; last rewrite (@line_before q rest q.1) //.
  by case: (lerP s q.1); case: (lerP t p.1); case: (lerP s p.1); nra.
case: (lerP t p.1); first lra.
by case: (lerP s q.1) => [| ? ? _]; case: (lerP s p.1); [nra | nra | lra | rewrite IH].
Qed.

Lemma line_below_last p later x : path precedes p later ->
  p.2 <= line p later x <= (last p later).2.
Proof.
elim: later p => [|q rest IH] p /=; first lra.
by case/andP=> /slopeP[? ? ? ?] /IH; case: (lerP x p.1); case: (lerP x q.1); nra.
Qed.

Lemma line_on_piece p later a b : path precedes p later -> (a, b) \in pieces (p :: later) ->
  [/\ precedes a b, p.1 <= a.1 /\ p.2 <= a.2,
    forall t, a.1 <= t <= b.1 -> line p later t = a.2 + slope a b * (t - a.1)
    & forall u, a.2 < u <= b.2 ->
      slope a b * (line (p.2, p.1) [seq (q.2, q.1) | q <- later] u - a.1) = u - a.2].
Proof.
elim: later p => //= q rest IH p /andP[step /IH {}IH]; have [? ? _ rise] := slopeP step.
case/predU1P=> [[-> ->] | /IH[? [? ?] straight mirrored]]; split=> //; try lra.
- by move=> t /andP[? ->]; case: lerP => // ?; rewrite [t - _](_ : _ = 0); lra.
- move=> u /andP[low high]; rewrite (lt_geF low) high [p.1 + _]addrC addrK /slope /=.
  by field; rewrite !gt_eqF //; lra.
- move=> t /[dup] ? /straight<-; case: (lerP t p.1) => ?; first lra.
  by case: (lerP t q.1) => // ?; rewrite line_before // [t](_ : _ = q.1); lra.
- by move=> u /[dup] ? /mirrored<-; rewrite !ifF //; lra.
Qed.

Lemma piece_exists (f : point -> rational) p later x : f p < x <= f (last p later) ->
  exists a b, (a, b) \in pieces (p :: later) /\ f a < x <= f b.
Proof.
elim: later p => [|q rest IH] p /=; first lra.
case/andP=> low high; case: (lerP x (f q)) => [first | beyond].
  by exists p, q; rewrite mem_head low.
have [|a [b [listed inside]]] := IH q; first exact/andP.
by exists a, b; rewrite inE listed orbT.
Qed.

Lemma ends_of_piece curve a b : (a, b) \in pieces curve -> a \in curve /\ b \in curve.
Proof.
case: curve => // p later; elim: later p => // q rest IH p /predU1P[[-> ->] | /IH[ina inb]].
  by rewrite !inE !eqxx orbT.
by split; apply/orP; right.
Qed.

Section Curve.
Variable curve : seq point.
Hypothesis valid_curve : is_curve curve.
Notation F := (cdf curve).
Notation T := (quantile curve).

Lemma curveP : [/\ curve = (0, 0) :: behead curve, path precedes (0, 0) (behead curve)
  & last (0, 0) (behead curve) = (1, 1)].
Proof. by case/and3P: valid_curve; case: curve => //= p later /eqP-> /eqP. Qed.

Lemma cdf_in_unit t : 0 <= F t <= 1.
Proof. by have [_ /(line_below_last t) + lastE] := curveP; rewrite lastE. Qed.

Lemma cdf_is_gentle s t : s <= t -> 0 <= F t - F s <= steepest_slope curve * (t - s).
Proof.
have [curveE steps _] := curveP; apply: line_rises steps _ (largest_ge0 _).
by rewrite -curveE; apply/allP => piece listed; apply/le_largest/map_f.
Qed.

Lemma cdf_rises s t : s <= t -> F s <= F t.
Proof. by move/cdf_is_gentle; lra. Qed.

Lemma on_piece a b : (a, b) \in pieces curve ->
  [/\ precedes a b, 0 <= a.1 /\ b.1 <= 1,
    forall t, a.1 <= t <= b.1 -> F t = a.2 + slope a b * (t - a.1)
    & forall u, a.2 < u <= b.2 -> slope a b * (T u - a.1) = u - a.2].
Proof.
have [curveE steps lastE] := curveP; rewrite {1}curveE => listed.
have [? [? _] ? ?] := line_on_piece steps listed; split=> //; split=> //.
rewrite -[1]/(1 : rational, 1 : rational).1 -lastE; have [_] := ends_of_piece listed.
elim: (behead curve) (0, 0) (b) steps {listed} => [|q rest IH] p c /=.
  by rewrite inE => _ /eqP->.
case/andP=> /andP[/ltW sooner _] /IH {}IH /predU1P[-> | /IH //].
exact/(le_trans sooner)/IH/mem_head.
Qed.

Lemma piece_of_time t : 0 < t <= 1 -> exists a b, (a, b) \in pieces curve /\ a.1 < t <= b.1.
Proof. by have [-> _ lastE] := curveP => ?; apply: (@piece_exists fst); rewrite lastE. Qed.

Lemma piece_of_share u : 0 < u <= 1 -> exists a b, (a, b) \in pieces curve /\ a.2 < u <= b.2.
Proof. by have [-> _ lastE] := curveP => ?; apply: (@piece_exists snd); rewrite lastE. Qed.

Lemma quantileP u : 0 < u <= 1 -> [/\ 0 <= T u <= 1, F (T u) = u & forall t, t < T u -> F t < u].
Proof.
case/piece_of_share=> a [b [/on_piece[/slopeP[? ? ? ?] [? ?] straight mirrored]]].
move=> /[dup] ? /mirrored share; have inside : a.1 < T u <= b.1 by nra.
split=> [|| t sooner]; [lra | by rewrite straight; lra |].
case: (lerP a.1 t) => [? | /ltW/cdf_rises]; first by rewrite straight; nra.
by rewrite (straight a.1); lra.
Qed.

Lemma quantile_le u t : 0 < u <= 1 -> (T u <= t) = (u <= F t).
Proof.
case/quantileP=> _ inverts least; case: lerP => [/cdf_rises | /least/lt_geF //].
by rewrite inverts.
Qed.

Lemma curve_has_quantiles : is_quantile T F.
Proof.
split=> [u v ? ? ? | u /quantileP[] | u /quantileP[]] //.
by have [|_ inverts _] := @quantileP v; rewrite ?quantile_le ?inverts //; lra.
Qed.

Lemma cdf_ends : F 0 = 0 /\ F 1 = 1.
Proof.
split; first exact: line_before.
have [|/andP[_ /cdf_rises] + inverts _] := @quantileP 1; first lra.
by have := cdf_in_unit 1; lra.
Qed.

(** While neither end of the window passes a point, its share changes at a steady rate. *)
Lemma window_mass_is_largest gamma t : F (t + gamma) - F t <= window_mass curve gamma.
Proof.
pose mass start := F (start + gamma) - F start.
have at_point p : p \in curve ->
    mass p.1 <= window_mass curve gamma /\ mass (p.1 - gamma) <= window_mass curve gamma.
  move=> listed; split; apply/le_largest/(map_f mass); rewrite mem_cat; apply/orP.
    by left; apply: map_f.
  by right; apply: (map_f (fun p => p.1 - gamma)).
have [curveE _ lastE] := curveP; have [F0 F1] := cdf_ends.
case: (lerP t 0) => [early | t_gt0].
  have [|+ _] := at_point (0, 0); first by rewrite curveE mem_head.
  by have := @cdf_rises (t + gamma) (0 + gamma); have := cdf_in_unit t; rewrite /mass /=; lra.
case: (lerP (t + gamma) 1) => [t_le | late]; last first.
  have [|_] := at_point (1, 1); first by rewrite curveE -lastE mem_last.
  have := @cdf_rises (1 - gamma) t; have := cdf_in_unit (t + gamma).
  by rewrite /mass /= subrK; lra.
case: (lerP gamma 0) => [backwards | gamma_gt0].
  by apply: le_trans (largest_ge0 _); rewrite subr_le0 cdf_rises // ger_addl.
have [|a [b [/[dup] /ends_of_piece[/at_point[+ _] /at_point[+ _]] /on_piece[_ _ first _] ?]]] :=
  @piece_of_time t; first lra.
have [|c [d [/[dup] /ends_of_piece[/at_point[_ +] /at_point[_ +]] /on_piece[_ _ second _] ?]]] :=
  @piece_of_time (t + gamma); first lra.
have steady s : a.1 <= s <= b.1 -> c.1 <= s + gamma <= d.1 ->
    mass s = mass t + (slope c d - slope a b) * (s - t).
  by move=> ? ?; rewrite /mass (first s) // (first t) ?second //; lra.
rewrite -/(mass t); move: (slope c d - _) (window_mass _ _) steady => rise mu steady.
case: (lerP 0 rise) => ?.
  by case: (lerP b.1 (d.1 - gamma)) => ? _ => [_ _ | + _ _]; rewrite steady; nra.
by case: (lerP a.1 (c.1 - gamma)) => ? => [+ _ _ _ | _ _ + _]; rewrite steady; nra.
Qed.

Lemma within_steepest_slope u v length : 0 < u <= 1 -> 0 < v <= 1 -> 0 <= length ->
  T v <= T u + length -> v <= u + steepest_slope curve * length.
Proof.
move=> /quantileP[_ inverts _] /quantile_le-> ?.
by have := @cdf_is_gentle (T u) (T u + length); rewrite inverts; lra.
Qed.

Lemma within_window_mass u v gamma : 0 < u <= 1 -> 0 < v <= 1 ->
  T v <= T u + gamma -> v <= u + window_mass curve gamma.
Proof.
move=> /quantileP[_ inverts _] /quantile_le->.
by have := window_mass_is_largest gamma (T u); rewrite inverts; lra.
Qed.

Lemma steepest_slope_ge1 : 1 <= steepest_slope curve.
Proof. by have [? ?] := cdf_ends; have := cdf_is_gentle ler01; lra. Qed.

Lemma window_mass_gt0 gamma : 0 < gamma -> 0 < window_mass curve gamma.
Proof.
have [|_ inverts /(_ (T 1 - gamma))] := @quantileP 1; first lra.
by have := window_mass_is_largest gamma (T 1 - gamma); rewrite subrK; lra.
Qed.
End Curve.

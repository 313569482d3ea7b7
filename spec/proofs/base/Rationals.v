(** The standard library's rationals in lowest terms, as an ordered field of MathComp.

    MathComp's own [rat] computes in unary. These compute in binary, so the very definitions that
    the theorems speak of can be run on the vectors. *)
From Coq Require QArith Qcanon Qround Lqa.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ssrZ.

Definition rational := Qcanon.Qc.
Bind Scope ring_scope with rational.

Module Operations.
Import QArith Qcanon Qround Lqa.
Local Open Scope Q_scope.
Implicit Types x y : rational.

Definition of_Q (q : Q) : rational := Q2Qc q.
Definition to_Q x : Q := this x.
Definition add x y := of_Q (to_Q x + to_Q y).
Definition mul x y := of_Q (to_Q x * to_Q y).
Definition opp x := of_Q (- to_Q x).
Definition inv x := of_Q (/ to_Q x).
Definition le x y := Qle_bool (to_Q x) (to_Q y).
Definition lt x y := ~~ le y x.
Definition equal x y := Qeq_bool (to_Q x) (to_Q y).
Definition norm x := if le (of_Q 0) x then x else opp x.
Definition floor x := of_Q (inject_Z (Qfloor (to_Q x))).

Lemma of_QK q : to_Q (of_Q q) == q. Proof. exact: Qred_correct. Qed.
Lemma to_Q_inj x y : to_Q x == to_Q y -> x = y. Proof. exact: Qc_is_canon. Qed.

Lemma leP x y : reflect (to_Q x <= to_Q y) (le x y).
Proof. by apply: (iffP idP) => /Qle_bool_iff. Qed.

Lemma equalP : Equality.axiom equal.
Proof.
by move=> x y; apply: (iffP idP) => [/Qeq_bool_iff/to_Q_inj | ->] //; apply/Qeq_bool_iff.
Qed.

Lemma partsK : cancel (fun x => (Qnum (to_Q x), Zpos (Qden (to_Q x))))
                      (fun parts => of_Q (parts.1 # Z.to_pos parts.2)).
Proof. by move=> [[top bottom] ?]; apply: to_Q_inj; rewrite of_QK. Qed.

Ltac in_Q := rewrite ?/add ?/mul ?/opp; repeat setoid_rewrite of_QK; try nra.
Ltac law := repeat intro; apply: to_Q_inj; in_Q.

Fact addA : associative add. Proof. law. Qed.
Fact addC : commutative add. Proof. law. Qed.
Fact add0 : left_id (of_Q 0) add. Proof. law. Qed.
Fact addN : left_inverse (of_Q 0) opp add. Proof. law. Qed.
Fact mulA : associative mul. Proof. law. Qed.
Fact mulC : commutative mul. Proof. law. Qed.
Fact mul1 : left_id (of_Q 1) mul. Proof. law. Qed.
Fact mulD : left_distributive mul add. Proof. law. Qed.
Fact inv0 : inv (of_Q 0) = of_Q 0. Proof. exact: to_Q_inj. Qed.

Fact mulV x : ~~ equal x (of_Q 0) -> mul (inv x) x = of_Q 1.
Proof. by move/equalP; apply: Qcmult_inv_l. Qed.

Local Notation zero := (of_Q 0).
Fact le0_add x y : le zero x -> le zero y -> le zero (add x y).
Proof. by move=> /leP x0 /leP y0; apply/leP; move: x0 y0; in_Q. Qed.
Fact le0_mul x y : le zero x -> le zero y -> le zero (mul x y).
Proof. by move=> /leP x0 /leP y0; apply/leP; move: x0 y0; in_Q. Qed.
Fact le0_anti x : le zero x -> le x zero -> x = zero.
Proof. by move=> /leP x0 /leP x0'; apply: to_Q_inj; move: x0 x0'; in_Q. Qed.
Fact sub_ge0 x y : le zero (add y (opp x)) = le x y.
Proof. by apply/leP/leP; in_Q. Qed.
Fact le_total : total le.
Proof. by move=> x y; case: leP => //= ?; apply/leP; lra. Qed.
Fact normN x : norm (opp x) = norm x.
Proof.
by rewrite /norm; case: leP => a; case: leP => b; apply: to_Q_inj; move: a b; in_Q.
Qed.
Fact ge0_norm x : le zero x -> norm x = x. Proof. by rewrite /norm => ->. Qed.
Fact lt_def x y : lt x y = ~~ equal y x && le x y.
Proof.
apply/idP/andP => [/leP ? | [/equalP differ /leP ?]].
  by split; [apply/negP => /Qeq_bool_iff | apply/leP]; lra.
by apply/leP => ?; apply/differ/to_Q_inj; lra.
Qed.
End Operations.

Module Structures.
Import Operations.
Canonical rational_eqType := EqType rational (EqMixin equalP).
Canonical rational_choiceType := ChoiceType rational (CanChoiceMixin partsK).
Canonical rational_zmodType := ZmodType rational (ZmodMixin addA addC add0 addN).
Canonical rational_ringType := RingType rational (ComRingMixin mulA mulC mul1 mulD isT).
Canonical rational_comRingType := ComRingType rational mulC.
Canonical rational_unitRingType :=
  UnitRingType rational (@FieldUnitMixin rational_comRingType inv mulV inv0).
Canonical rational_comUnitRingType := [comUnitRingType of rational].
Fact field_axiom : GRing.Field.mixin_of rational_unitRingType. Proof. by []. Qed.
Canonical rational_idomainType := IdomainType rational (FieldIdomainMixin field_axiom).
Canonical rational_fieldType := FieldType rational field_axiom.
Definition order_mixin : realLeMixin rational_idomainType :=
  RealLeMixin le0_add le0_mul le0_anti sub_ge0 (le_total _) normN ge0_norm lt_def.
Canonical rational_porderType := POrderType ring_display rational order_mixin.
Canonical rational_latticeType := LatticeType rational order_mixin.
Canonical rational_distrLatticeType := DistrLatticeType rational order_mixin.
Canonical rational_orderType := OrderType rational le_total.
Canonical rational_numDomainType := NumDomainType rational order_mixin.
Canonical rational_normedZmodType := NormedZmodType rational rational order_mixin.
Canonical rational_numFieldType := [numFieldType of rational].
Canonical rational_realDomainType := [realDomainType of rational].
Canonical rational_realFieldType := [realFieldType of rational].
End Structures.
Export Structures.

Local Open Scope ring_scope.

Definition floor : rational -> rational := Operations.floor.
Definition ceil (x : rational) : rational := - floor (- x).

(** For numbers that are too long for a numeral, which is unary: [fraction 355 113]. *)
Definition fraction (top : BinNums.Z) (bottom : BinNums.positive) : rational :=
  Operations.of_Q (QArith_base.Qmake top bottom).

(* Tactics must not unfold the arithmetic. [vm_compute] still does. *)
Global Opaque Operations.of_Q Operations.add Operations.mul Operations.opp Operations.inv
  Operations.le Operations.lt Operations.equal Operations.floor.

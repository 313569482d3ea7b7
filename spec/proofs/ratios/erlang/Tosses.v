(** Independent tosses whose chances differ from tick to tick. To toss a coin with the chance u·p
    is to toss one with the chance p, and to keep its heads with the chance u. *)
From Tempsec Require Import Arithmetic TossModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types (chance : nat -> rational) (f g : seq bool -> rational).

Fixpoint mixed chance n f :=
  if n is m.+1 then mixed (chance \o succn) m (fun s => toss (chance 0%N) (fun b => f (b :: s)))
  else f [::].

Definition are_chances chance := forall l, 0 <= chance l <= 1.

Lemma tossedE p n f : tossed p n f = mixed (fun=> p) n f.
Proof. by elim: n f => //= n IH f; rewrite IH. Qed.

Lemma mixed_linear chance n a f b g h : (forall s, size s = n -> h s = a * f s + b * g s) ->
  mixed chance n h = a * mixed chance n f + b * mixed chance n g.
Proof.
elim: n chance f g h => [|n IH] chance f g h split /=; first exact: split.
by apply: IH => s size_s; rewrite /toss !split /= ?size_s //; lra.
Qed.

Lemma eq_mixed chance other n f g : (forall l, (l < n)%N -> chance l = other l) ->
  (forall s, size s = n -> f s = g s) -> mixed chance n f = mixed other n g.
Proof.
elim: n chance other f g => [|n IH] chance other f g alike same /=; first exact: same.
by apply: IH => [l below | s size_s]; rewrite /toss /= alike // !same //= size_s.
Qed.

Lemma ler_mixed chance n f g : are_chances chance -> (forall s, size s = n -> f s <= g s) ->
  mixed chance n f <= mixed chance n g.
Proof.
elim: n chance f g => [|n IH] chance f g unit below /=; first exact: below.
apply: IH => [l | s size_s]; first exact: unit.
by have /andP[? ?] := unit 0%N; rewrite ler_add ?ler_wpmul2l ?subr_ge0 ?below //= size_s.
Qed.

Lemma mixed_const chance n c : mixed chance n (fun=> c) = c.
Proof.
elim: n chance => //= n IH chance; rewrite -[RHS](IH (chance \o succn)).
by apply: eq_mixed => // s _; rewrite /toss; lra.
Qed.

Lemma mixedD chance n f g :
  mixed chance n (fun s => f s + g s) = mixed chance n f + mixed chance n g.
Proof. by rewrite (@mixed_linear _ _ 1 f 1 g) => *; lra. Qed.

Lemma mixedB chance n f g :
  mixed chance n (fun s => f s - g s) = mixed chance n f - mixed chance n g.
Proof. by rewrite (@mixed_linear _ _ 1 f (-1) g) => *; lra. Qed.

Lemma mixedMl chance n a f : mixed chance n (fun s => a * f s) = a * mixed chance n f.
Proof. by rewrite (@mixed_linear _ _ a f 0 f) => *; lra. Qed.

Lemma mixed_sum chance n I (r : seq I) (f : I -> seq bool -> rational) :
  mixed chance n (fun s => \sum_(i <- r) f i s) = \sum_(i <- r) mixed chance n (f i).
Proof.
elim: r => [|i r IH]; rewrite ?big_nil ?big_cons -?IH -?mixedD.
  by rewrite -[RHS](mixed_const chance n); apply: eq_mixed => // s _; rewrite big_nil.
by apply: eq_mixed => // s _; rewrite big_cons.
Qed.

Lemma mixed_independent chance n l g : (l < n)%N ->
  (forall s t, (forall i, i != l -> bit s i = bit t i) -> g s = g t) ->
  mixed chance n (fun s => (bit s l)%:R * g s) = chance l * mixed chance n g.
Proof.
elim: n chance l g => // n IH chance [|l] g below ignores /=.
  rewrite -mixedMl; apply: eq_mixed => // s _.
  by rewrite /toss (ignores (true :: s) (false :: s)) /=; [lra | case].
rewrite -[chance l.+1]/((chance \o succn) l) -IH // => [|s t same].
  by apply: eq_mixed => // s _; rewrite /toss; lra.
by congr (_ * _ + _ * _); apply: ignores => -[|i] //= /same.
Qed.

Lemma mixed_weighted_count chance n (weight : 'I_n -> rational) :
  mixed chance n (fun s => \sum_(l < n) (bit s l)%:R * weight l) = \sum_(l < n) chance l * weight l.
Proof.
by rewrite mixed_sum; apply: eq_bigr => l _; rewrite mixed_independent // mixed_const.
Qed.

Lemma mixed_thinning (kept : nat -> rational) p n f :
  mixed (fun l => kept l * p) n f
  = tossed p n (fun heads => mixed (fun l => kept l * (bit heads l)%:R) n f).
Proof.
elim: n kept f => // n IH kept f; rewrite [LHS](IH (kept \o succn)) [RHS]/= !tossedE.
by apply: eq_mixed => // heads _; apply: mixed_linear => s _; rewrite /toss /=; lra.
Qed.

(** The heads among some of the first [n] ticks. *)
Definition among n (P : pred nat) s := mkseq (fun l => P l && bit s l) n.

Lemma bit_among n P s l : bit (among n P s) l = [&& (l < n)%N, P l & bit s l].
Proof.
by case: (ltnP l n) => side; [rewrite nth_mkseq | rewrite nth_default ?size_mkseq].
Qed.

Lemma tossed_among p n (P : pred nat) f :
  tossed p n (fun s => f (among n P s)) = mixed (fun l => (P l)%:R * p) n f.
Proof.
rewrite mixed_thinning !tossedE; apply: eq_mixed => // s _; rewrite /among.
elim: n P s f => // n IH P s f; rewrite /mkseq /= (iotaDl 1 0) -map_comp.
rewrite (@eq_map _ _ _ (fun l => P l.+1 && bit (behead s) l)) => [|l]; last by rewrite nth_behead.
rewrite (IH (P \o succn) (behead s) (fun t => f (_ :: t))).
apply: eq_mixed => [l _ | t _]; first by rewrite nth_behead.
by rewrite /toss; case: (P 0%N); case: (bit s 0) => /=; lra.
Qed.

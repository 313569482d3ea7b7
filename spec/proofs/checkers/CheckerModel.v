(** OPT, and the LP of Algorithm 2 with its one optimum, as the specification has them. *)
From Tempsec Require Export Model OptionsModel Engine Checkers.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** All ways to take at most one contract of each offer. *)
Fixpoint choices (offers : seq (seq Contract)) : seq (seq Contract) :=
  if offers is offer :: rest then
    choices rest ++ [seq c :: others | c <- offer, others <- choices rest]
  else [:: [::]].

(** Rule 10: the highest value of any that is feasible. *)
Definition optimum_of setting offers :=
  \big[Num.max/0]_(choice <- choices offers | is_feasible choice setting) total_value choice.

Section Lp.
Variables (setting : Setting) (offers : seq (seq Contract)) (sizes : seq (text * rational)).
Implicit Types x y : Contract -> rational.

Definition lp_entry resource c := use resource c *
  if resource \in map fst (Setting.budgets setting) then 1
  else Contract.duration c / Setting.gamma setting.

Definition is_valid_lp :=
  [&& 0 < Setting.gamma setting, uniq (map fst sizes), uniq (flatten offers)
    & all (fun c => all (mem (map fst sizes)) (map fst (Contract.demand c))) (flatten offers)].

Definition solves_lp x :=
  [/\ {in flatten offers, forall c, 0 <= x c},
    {in offers, forall offer, \sum_(c <- offer) x c <= 1}
    & forall resource size, (resource, size) \in sizes ->
      \sum_(c <- flatten offers) x c * lp_entry resource c <= size].

(** Rule 8: the total value counts first, and then each x in turn. *)
Definition objective x : seqlexi rational :=
  \sum_(c <- flatten offers) x c * Contract.value c :: map x (flatten offers).

Definition is_the_optimum x :=
  solves_lp x /\ forall y, solves_lp y -> (objective y <= objective x)%O.

Definition passes certificate :=
  nilp (find_flaws (packing_program offers sizes setting) certificate).
Definition answer_of certificate := shares_by_contract offers (Certificate.solution certificate).
End Lp.

(** Algorithm 2's solver, when [propose] is whatever finds the certificates. *)
Definition checked_solver (propose :
  seq Request -> seq (text * rational) -> Certificate) seen sizes :=
  answer_of (offers_in_tie_order seen) (propose seen sizes).

Section Items.
Variables (n m : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n).

(** Its certificate passes for any of the items, at any times, and for any limits above 0. *)
Definition always_passes setting names propose :=
  forall T N M (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}) listed sizes,
  uniq listed -> map fst sizes = names -> all (fun entry => 0 < entry.2) sizes ->
  let seen := map (request_with_options offer owner T ticks coins) listed in
  passes setting (offers_in_tie_order seen) sizes (propose seen sizes).

(** Each item has an option and an id of its own, and its options are numbered apart. *)
Definition are_labelled :=
  [/\ forall j, exists c, owner c = j,
    forall a b, Contract.id (offer a) = Contract.id (offer b) -> owner a = owner b
    & injective (fun c => (Contract.id (offer c), Contract.option (offer c)))].
End Items.

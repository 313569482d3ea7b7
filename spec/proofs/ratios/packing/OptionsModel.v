(** PackingModel.v for items with options. There are m options in all, and each belongs to one of
    the n items. An item has one tick and one coin, and its options come in the order of [offer]. *)
From Tempsec Require Import Model PackingModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Options.
Variables (n m : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n).
Implicit Types x y : 'I_m -> rational.

Definition one_each x := forall j, \sum_(c | owner c == j) x c <= 1.

Definition relaxation_with_options gamma capacities budgets x :=
  relaxation_with_budgets offer gamma capacities budgets x /\ one_each x.

Definition offered T N (ticks : {ffun 'I_n -> 'I_N}) :=
  arrived_under offer T [ffun c => ticks (owner c)].

(** OPT is the highest value of any feasible choice that has at most one option of each item. *)
Definition is_choice setting (came : 'I_m -> Contract) (taken : {set 'I_m}) :=
  [forall j, #|[set c in taken | owner c == j]| <= 1]%N
  && is_feasible [seq came c | c in taken] setting.

Definition expected_optimum_with_options T setting N :=
  expectation (fun ticks : {ffun 'I_n -> 'I_N} =>
    \big[Num.max/0]_(taken | is_choice setting (offered T ticks) taken)
      total_value [seq offered T ticks c | c in taken]).

Definition request_with_options T N M (ticks : {ffun 'I_n -> 'I_N})
    (coins : {ffun 'I_n -> 'I_M}) j :=
  let options := [seq offered T ticks c | c <- enum 'I_m & owner c == j] in
  Request.make (head [::] (map Contract.id options)) (T (time (ticks j)))
               (head 0 (map Contract.tiebreak options)) ((coins j : nat)%:R / M%:R) options.

Definition expected_value_with_options T (algorithm : seq Request -> seq State) N M :=
  expectation (fun ticks : {ffun 'I_n -> 'I_N} => expectation (fun coins : {ffun 'I_n -> 'I_M} =>
    total_value (schedule_of
      (algorithm (map (request_with_options T ticks coins) (order ticks)))))).

Definition solves_with_options (seen : {set 'I_n}) sizes x :=
  [/\ within offer sizes x, one_each x & forall c, owner c \notin seen -> x c = 0].

Definition is_optimum_with_options seen sizes x :=
  solves_with_options seen sizes x /\
  forall y, solves_with_options seen sizes y -> worth offer y <= worth offer x.

Definition exact_solver_with_options (names : seq text)
    (solve : seq Request -> _ -> seq (Contract * rational)) :=
  exists answer, forall sizes, map fst sizes = names -> all (fun entry => 0 < entry.2) sizes ->
  (forall seen, is_optimum_with_options seen sizes (answer sizes seen)) /\
  forall T N M (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}) listed c,
    uniq listed -> owner c \in listed ->
    lookup (solve (map (request_with_options T ticks coins) listed) sizes) (offered T ticks c)
    = answer sizes [set i in listed] c.
End Options.

(** What the theorems on the engine ask of its input. The models in Python refuse all else. *)
From Tempsec Require Export Model Engine.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition valid_setting setting := uniq (map fst (limits setting)) && no_negative_limit setting.

Definition valid_contract setting c :=
  let resources := map fst (Contract.demand c) in
  [&& 0 <= Contract.arrival c, has_duration c, no_negative_demand c, uniq resources
    & all (mem (map fst (limits setting))) resources].

Definition valid_arrivals setting arrivals :=
  all (valid_contract setting) arrivals && sorted <=%R (map Contract.arrival arrivals).

Definition valid_requests setting requests :=
  let belongs item c := valid_contract setting c && (Contract.arrival c == Request.arrival item) in
  all (fun item => all (belongs item) (Request.contracts item)) requests &&
  sorted <=%R (map Request.arrival requests).

(** What the engine keeps of a schedule. *)
Definition held_by schedule := foldl with_contract empty_timetable schedule.

(** The outcome for [item], when [decide] has taken the [earlier] arrivals one by one. *)
Definition outcome_after Outcome (decide : _ -> Contract -> _ * Outcome) earlier item :=
  (decide (foldl (fun history other => (decide history other).1) no_history earlier) item).2.

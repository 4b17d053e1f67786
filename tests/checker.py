"""The independent plan checker that lies beside the reference networks."""

import runpy


def check_plan(shared, folder, plan_file, **settings):
    return runpy.run_path(shared / "tools" / "check_plan.py")["check"](folder, plan_file, settings)

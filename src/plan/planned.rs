//! A job with what it is expected to take.

use crate::run::directory::Directory;
use crate::run::schedule::shards::Division;
use crate::run::{Forecast, Job, Options, Order, Resources};
use crate::{Monitor, Result};

pub struct Planned {
    pub job: Job,
    pub division: Division,
    pub resources: Resources,
    pub forecast: Forecast,
}

impl Planned {
    pub fn new(order: &Order, monitor: &dyn Monitor) -> Result<Planned> {
        let resources = Resources::anywhere(order.options)?;
        let job = Job::new(order, &resources, monitor)?;
        let division = Division::new(&job, order.shards);
        Ok(Planned::of(job, division, resources))
    }

    pub fn of_directory(directory: Directory, options: &Options) -> Result<Planned> {
        let resources = Resources::anywhere(options)?;
        Ok(Planned::of(directory.job, directory.division, resources))
    }

    fn of(job: Job, division: Division, resources: Resources) -> Planned {
        let forecast = match division.count {
            1 => Forecast::of(&job, &resources),
            _ => Forecast::of_shards(&job, &division, &resources),
        };
        Planned {
            job,
            division,
            resources,
            forecast,
        }
    }

    /// Why `count` would not start here.
    pub fn refusal(&self) -> Option<String> {
        let refusal = self.forecast.admit(&self.resources).err();
        refusal.map(|error| error.to_string())
    }
}

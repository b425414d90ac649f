import { expose } from 'comlink';
import { createRunService } from './service';

expose(createRunService());
